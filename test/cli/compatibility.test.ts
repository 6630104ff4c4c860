// An upgrade must not break what users have committed, nor what their scripts read. Severities and wording may change.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { parseSettings } from '../../server/src/config/parse.ts';
import { PACKAGE_FOLDER, tenure } from '../support/built-cli.ts';
import { scratchFolder } from '../support/scratch-project.ts';

const FIXTURES = join(PACKAGE_FOLDER, 'test/fixtures');

const placeOf = ({ file, line, column, rule }) => `${file}:${line}:${column} ${rule}`;

/** The path and type of every field, such as `.findings[].line: number`. */
function fieldsOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([name, field]) => fieldsOf(field, `${path}.${name}`));
}

function missingFrom(now: readonly string[], released: readonly string[]): string[] {
  return released.filter((it) => !now.includes(it));
}

for (const release of readdirSync(FIXTURES).filter((name) => name.startsWith('release-'))) {
  describe(`the files of ${release}`, () => {
    const read = (name: string) => readFileSync(join(FIXTURES, release, name), 'utf8');
    const released = JSON.parse(read('report.json'));
    let project: string;
    let report;

    function check(...args: string[]) {
      // Fingerprints have the path from the top of a checkout in them.
      const { status, stdout, stderr } = tenure(project, ['check', ...args], { GITHUB_WORKSPACE: '' });
      assert.deepEqual({ status, stderr }, { status: 1, stderr: '' });
      return JSON.parse(stdout);
    }
    const findingsIn = (path: string) => report.findings.filter(({ file }) => file.startsWith(path));

    before(() => {
      // Outside the checkout, whose packages would give it other types.
      project = scratchFolder();
      cpSync(join(FIXTURES, release, 'project'), project, { recursive: true });
      report = check('--format', 'json');
    });

    it('has a configuration that is read whole', () => {
      const text = read('project/tenure.config.json');
      const { settings, mistakes } = parseSettings(text);
      assert.deepEqual(mistakes, []);
      assert.deepEqual(JSON.parse(JSON.stringify(settings)), parse(text, [], { allowTrailingComma: true }));
    });

    it('has a configuration that still means the same', () => {
      const findings = findingsIn('src/configured.ts');
      assert.deepEqual(findings.map(placeOf), released.findings.map(placeOf));
      assert.equal(findings.find(({ rule }) => rule === 'leaked-resource').severity, 'error');
      assert.deepEqual(findingsIn('vendor/'), []);
    });

    it('has a baseline that accepts every finding that it did', () => {
      assert.deepEqual(findingsIn('src/accepted/').map(placeOf), []);
      const { accepted, gone } = report.baseline;
      assert.deepEqual({ accepted, gone }, released.baseline);
    });

    it('has suppressions that each still cover a finding, and leave none', () => {
      assert.deepEqual(findingsIn('src/suppressed/').map(placeOf), []);
      assert.equal(report.analysedFiles, released.analysedFiles);
    });

    it('has a baseline and suppressions that cover the same when severities change', () => {
      const strict = check('--strict', '--format', 'json');
      assert.deepEqual(strict.findings.map(placeOf), report.findings.map(placeOf));
      assert.deepEqual(strict.baseline, report.baseline);
    });

    it('has a JSON report whose fields are all still there', () => {
      assert.equal(report.version, released.version);
      assert.deepEqual(missingFrom(fieldsOf(report), fieldsOf(released)), []);
    });

    it('has SARIF fingerprints that are still the same', () => {
      const { results } = check('--no-baseline', '--format', 'sarif').runs[0];
      const fingerprints = results.map(({ ruleId, partialFingerprints, locations: [{ physicalLocation: at }] }) => {
        return `${at.artifactLocation.uri}:${at.region.startLine} ${ruleId} ${partialFingerprints['tenure/v1']}`;
      });
      assert.deepEqual(missingFrom(fingerprints, JSON.parse(read('fingerprints.json'))), []);
    });
  });
}
