import { type InitializeParams, MarkupKind } from 'vscode-languageserver';
import type { InitializationOptions } from './messages.ts';

/** What the client declared, as far as the server's answers depend on it. */
export interface ClientFeatures {
  readonly markdownHover: boolean;
  readonly pullsDiagnostics: boolean;
  readonly refreshesDiagnostics: boolean;
  readonly relatedInformation: boolean;
  readonly ruleLinks: boolean;
  readonly codeActionLiterals: boolean;
  readonly resolvesEdits: boolean;
  readonly appliesEdits: boolean;
  readonly versionedEdits: boolean;
  readonly watchesFiles: boolean;
  readonly workspaceFolders: boolean;
  readonly configuration: boolean;
  readonly refreshesHints: boolean;
  readonly refreshesLenses: boolean;
  readonly showsProgress: boolean;
  readonly views: boolean;
}

export function featuresOf({ capabilities, initializationOptions }: InitializeParams): ClientFeatures {
  const { textDocument, workspace } = capabilities;
  const views = (initializationOptions as InitializationOptions | null | undefined)?.views === true;
  const refreshesDiagnostics = workspace?.diagnostics?.refreshSupport ?? false;
  // An edit changes other files' findings, which a client that cannot be told to ask again would miss. Our own
  // client takes both, and pushing gives it each file as soon as that is ready.
  const prefersPush = textDocument?.publishDiagnostics !== undefined && (views || !refreshesDiagnostics);
  const diagnostics = { ...textDocument?.publishDiagnostics, ...textDocument?.diagnostic };
  const actions = textDocument?.codeAction;
  return {
    markdownHover: textDocument?.hover?.contentFormat?.[0] === MarkupKind.Markdown,
    pullsDiagnostics: textDocument?.diagnostic !== undefined && !prefersPush,
    refreshesDiagnostics,
    relatedInformation: diagnostics.relatedInformation ?? false,
    ruleLinks: diagnostics.codeDescriptionSupport ?? false,
    codeActionLiterals: actions?.codeActionLiteralSupport !== undefined,
    resolvesEdits: actions?.dataSupport === true && actions.resolveSupport?.properties.includes('edit') === true,
    appliesEdits: workspace?.applyEdit ?? false,
    versionedEdits: workspace?.workspaceEdit?.documentChanges ?? false,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false,
    workspaceFolders: workspace?.workspaceFolders ?? false,
    configuration: workspace?.configuration ?? false,
    refreshesHints: workspace?.inlayHint?.refreshSupport ?? false,
    refreshesLenses: workspace?.codeLens?.refreshSupport ?? false,
    showsProgress: capabilities.window?.workDoneProgress ?? false,
    views,
  };
}
