import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../../package.json';
import type { Analysis } from '../../analysis/api.ts';
import { hashOf, identityOf } from '../../baseline/fingerprint.ts';
import type { Span } from '../../facts/span.ts';
import { RULES, type Severity } from '../../rules/catalog.ts';
import type { Finding } from '../../rules/finding.ts';
import type { AnalysedReport, Place } from '../survey.ts';
import { displayPath } from '../targets.ts';
import { printJson } from '../terminal.ts';
import { checkoutFolder, pathInCheckout } from './checkout.ts';
import type { Format } from './format.ts';
import { lineHashesOf } from './line-hashes.ts';

const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note', hint: 'note' };
const BASE = '%SRCROOT%';

interface Item {
  readonly severity: Severity;
  readonly result: object;
}

export const format: Format<Item> = {
  async collect(report, placeOf, analysis) {
    const items: Item[] = [];
    const fingerprints = fingerprintsIn(report);
    const lineHashes = report.findings.length > 0 ? lineHashesOf(report.text) : [];
    for (const finding of report.findings) {
      const { rule, severity, message, at, related } = finding;
      const result = {
        ruleId: rule,
        ruleIndex: Object.keys(RULES).indexOf(rule),
        level: LEVELS[severity],
        message: messageOf(message),
        locations: [locationOf(placeOf(at))],
        relatedLocations: related.map((it, id) => ({
          id,
          ...locationOf(placeOf(it.at)),
          message: messageOf(it.message),
        })),
        partialFingerprints: {
          'tenure/v1': fingerprints.get(finding),
          primaryLocationLineHash: lineHashes[placeOf(at).line - 1],
        },
        fixes: await fixesOf(finding, placeOf, analysis),
      };
      items.push({ severity, result });
    }
    return items;
  },

  print({ items, skipped }) {
    const rules = Object.entries(RULES).map(([id, { summary, severity }]) => ({
      id,
      shortDescription: { text: summary },
      fullDescription: { text: summary },
      help: { text: `${summary} Wrong and right code are in docs/rules/${id}.md, which is installed with Tenure.` },
      defaultConfiguration: { level: LEVELS[severity] },
    }));
    const toolExecutionNotifications = skipped.map(({ file, reason }) => ({
      level: 'warning',
      message: messageOf(`Skipped: ${reason}`),
      locations: [{ physicalLocation: { artifactLocation: artifactOf(file) } }],
    }));
    const run = {
      tool: { driver: { name: 'Tenure', version, semanticVersion: version, rules } },
      originalUriBaseIds: { [BASE]: { uri: pathToFileURL(join(checkoutFolder(), '/')).href } },
      columnKind: 'utf16CodeUnits',
      invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
      results: items.map(({ result }) => result),
    };
    printJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] });
  },
};

/** An edit inside a callback must not close one alert and open another. Findings that are then alike are numbered. */
function fingerprintsIn({ file, findings, baseline, outline }: AnalysedReport): Map<Finding, string> {
  const seen = new Map<string, number>();
  const all = [...findings, ...(baseline?.accepted ?? [])].sort((a, b) => a.at.start - b.at.start);
  return new Map(
    all.map((finding) => {
      const identity = identityOf(finding, outline);
      const [frame = ''] = identity.fingerprint.split('-');
      const hash = hashOf([pathInCheckout(displayPath(file)), identity.rule, identity.in, frame], 32);
      seen.set(hash, (seen.get(hash) ?? 0) + 1);
      return [finding, `${hash}:${seen.get(hash)}`];
    }),
  );
}

async function fixesOf(finding: Finding, placeOf: (span: Span) => Place, analysis: Analysis): Promise<object[]> {
  const fixes = (await analysis.fixes(finding)).filter(({ grade, edits }) => grade !== 'suppress' && edits.length > 0);
  const { file } = finding.at;
  return fixes.map(({ title, grade, preferred, edits }) => ({
    description: messageOf(title),
    artifactChanges: [
      {
        artifactLocation: artifactOf(displayPath(file)),
        replacements: edits.map(({ start, end, text }) => ({
          deletedRegion: regionOf(placeOf({ file, start, end })),
          insertedContent: { text },
        })),
      },
    ],
    properties: { grade, preferred },
  }));
}

/** `handlers[0](1)` in the user's code would read as a link, and a brace as the start of a placeholder. */
function messageOf(text: string): object {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]').replace(/[{}]/g, '$&$&') };
}

function locationOf(place: Place): object {
  return { physicalLocation: { artifactLocation: artifactOf(place.file), region: regionOf(place) } };
}

function artifactOf(shown: string): object {
  const path = pathInCheckout(shown);
  // On Windows, a file on another drive has no relative path.
  if (isAbsolute(path)) return { uri: pathToFileURL(path).href };
  return { uri: path.split('/').map(encodeURIComponent).join('/'), uriBaseId: BASE };
}

function regionOf({ line, column, endLine, endColumn }: Place): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}
