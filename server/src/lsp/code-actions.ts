import { createHash } from 'node:crypto';
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { TextEdit as OffsetEdit } from '../fixes/fix.ts';
import type { Finding } from '../rules/finding.ts';
import { diagnosticOfFinding } from './diagnostics.ts';
import type { FixAllParams, FixAllResult } from './messages.ts';
import { TURN_OFF_RULE } from './messages.ts';
import type { Session } from './session.ts';
import { uriOf } from './uris.ts';

const FIX_ALL_KIND = `${CodeActionKind.SourceFixAll}.tenure`;

export const CODE_ACTION_KINDS = [CodeActionKind.QuickFix, FIX_ALL_KIND];

export const APPLY_FIX = 'tenure.applyFix';

/** The text that an action was offered for. A version would not do: it starts again when a document is reopened. */
interface Offer {
  readonly uri: string;
  readonly digest: string;
}

function offerFor(document: TextDocument): Offer {
  return { uri: document.uri, digest: createHash('sha256').update(document.getText()).digest('base64url') };
}

function requireSameText({ digest }: Offer, document: TextDocument | undefined): void {
  if (document && offerFor(document).digest === digest) return;
  throw new ResponseError(LSPErrorCodes.ContentModified, 'The document changed.');
}

export function codeActions(params: CodeActionParams, session: Session): Promise<CodeAction[] | null> {
  const { textDocument, range, context } = params;
  const asked = (kind: string): boolean | undefined =>
    context.only?.some((only) => kind === only || kind.startsWith(`${only}.`));

  return session.answer(textDocument.uri, async (report, document) => {
    const actions: CodeAction[] = [];
    if (asked(CodeActionKind.QuickFix) ?? true) {
      const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
      const here = report.findings.filter(({ at }) => at.start <= end && at.end >= start);
      // A finding's place may be a whole call, with others in its callback. Those that are underlined here hide it.
      const pointed = here.filter(({ at, underline = at }) => underline.start <= end && underline.end >= start);
      const offered = [];
      for (const finding of pointed.length > 0 ? pointed : here)
        offered.push(await quickFixes(finding, document, session));
      actions.push(...toldApart(offered.flat()));
    }
    // Only when asked for by name, as on save: editors request actions at every move of the cursor.
    if (asked(FIX_ALL_KIND) && report.findings.length > 0) {
      const action = { title: 'Apply all safe Tenure fixes', kind: FIX_ALL_KIND };
      // It analyses the file again after each fix, so it waits until it is chosen where the client allows that.
      if (session.features.resolvesEdits) {
        actions.push({ ...action, data: offerFor(document) });
      } else {
        const edits = await session.analysis.fixAll(report.file, { unsafe: false });
        if (edits.length > 0) actions.push({ ...action, edit: workspaceEdit(edits, document, session) });
      }
    }
    return actions;
  });
}

export async function resolveAction(action: CodeAction, session: Session): Promise<CodeAction> {
  const offered = action.data as Offer | null | undefined;
  if (typeof offered?.uri !== 'string') return action;
  const edit = await session.answer(offered.uri, async (report, document) => {
    requireSameText(offered, document);
    return workspaceEdit(await session.analysis.fixAll(report.file, { unsafe: false }), document, session);
  });
  return edit ? { ...action, edit } : action;
}

/** For a client that knows only commands. The command sends its edit back to the client. */
export async function fixCommands(params: CodeActionParams, session: Session): Promise<Command[]> {
  const document = session.documentAt(params.textDocument.uri);
  const offer = document && offerFor(document);
  const actions = (await codeActions(params, session)) ?? [];
  return actions.flatMap(({ title, edit }) => (edit ? [{ title, command: APPLY_FIX, arguments: [edit, offer] }] : []));
}

/** Such a client seldom checks versions, so the command does. */
export function editOfCommand([edit, offer]: readonly unknown[], session: Session): WorkspaceEdit {
  const offered = offer as Offer | null | undefined;
  if (!WorkspaceEdit.is(edit) || typeof offered?.uri !== 'string') {
    throw new ResponseError(ErrorCodes.InvalidParams, `${APPLY_FIX} takes the arguments that it was offered with.`);
  }
  requireSameText(offered, session.documentAt(offered.uri));
  return edit;
}

export function fixAll({ uri, unsafe }: FixAllParams, session: Session): Promise<FixAllResult | null> {
  return session.answer(uri, async (report, document) => {
    const edits = await session.analysis.fixAll(report.file, { unsafe });
    return { version: document.version, edits: textEdits(edits, document) };
  });
}

async function quickFixes(finding: Finding, document: TextDocument, session: Session): Promise<CodeAction[]> {
  const diagnostics = [diagnosticOfFinding(finding, session)];
  const actions = (await session.analysis.fixes(finding)).map((fix): CodeAction => ({
    title: fix.grade === 'unsafe' ? `${fix.title} (needs review)` : fix.title,
    kind: CodeActionKind.QuickFix,
    diagnostics,
    isPreferred: fix.preferred,
    edit: workspaceEdit(fix.edits, document, session),
  }));
  if (!session.features.views) return actions;
  const title = `Turn off ${finding.rule} for this project`;
  const configuration = uriOf(session.analysis.configurationFor(finding.at.file));
  const command = { title, command: TURN_OFF_RULE, arguments: [configuration, finding.rule] };
  return [...actions, { title, kind: CodeActionKind.QuickFix, diagnostics, command }];
}

/** Of several findings' actions, those that do the same are one, and those with one title name their places. */
function toldApart(actions: readonly CodeAction[]): CodeAction[] {
  const distinct = [...new Map(actions.map((it) => [JSON.stringify([it.title, it.edit, it.command]), it])).values()];
  return distinct.map((action) => {
    const start = action.diagnostics?.[0]?.range.start;
    const isAlike = distinct.some((other) => other !== action && other.title === action.title);
    return isAlike && start
      ? { ...action, title: `${action.title} (at ${start.line + 1}:${start.character + 1})` }
      : action;
  });
}

function workspaceEdit(offsetEdits: readonly OffsetEdit[], document: TextDocument, session: Session): WorkspaceEdit {
  const { uri, version } = document;
  const edits = textEdits(offsetEdits, document);
  return session.features.versionedEdits
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : { changes: { [uri]: edits } };
}

function textEdits(edits: readonly OffsetEdit[], document: TextDocument): TextEdit[] {
  return edits.map(({ start, end, text }) =>
    TextEdit.replace({ start: document.positionAt(start), end: document.positionAt(end) }, text),
  );
}
