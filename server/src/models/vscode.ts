import { MONACO } from './editors/monaco.ts';
import type { Model } from './model.ts';

const PACKAGES = ['vscode', '@theia/*', ...MONACO];
const EVENT = {
  family: 'listener',
  kind: 'listener',
  release: { methods: ['dispose'] },
  source: 'receiver',
  callback: 0,
  thisArg: 1,
  collector: 2,
} as const;

/** VS Code, and Monaco and Theia, which share its events and disposables. */
export const vscode: Model = {
  name: 'vscode',
  handles: [
    { api: { name: '*', valueType: ['Event', 'IEvent'] }, ...EVENT },
    { api: { name: ['onDid*', 'onWill*', 'onCancellationRequested'], from: PACKAGES, untyped: true }, ...EVENT },
    {
      api: {
        name: [
          'register*',
          'createStatusBarItem',
          'createOutputChannel',
          'createFileSystemWatcher',
          'createDiagnosticCollection',
          'createTextEditorDecorationType',
          'createTreeView',
          'createLanguageStatusItem',
          'createTestController',
          'createCommentController',
          'createNotebookController',
          'createSourceControl',
        ],
        from: 'vscode',
      },
      kind: 'disposable',
      release: { methods: ['dispose'] },
    },
    {
      api: { name: 'DisposableCollection', from: '@theia/*' },
      kind: 'disposable',
      release: { methods: ['dispose'] },
      store: true,
    },
    {
      api: { name: 'setStatusBarMessage', from: 'vscode' },
      unless: { argument: 1 },
      kind: 'disposable',
      release: { methods: ['dispose'] },
    },
    // The user closes these, and disposing the others frees only what the collector frees too.
    {
      api: { name: ['createWebviewPanel', 'createTerminal', 'createQuickPick', 'createInputBox'], from: 'vscode' },
      kind: 'disposable',
      release: { methods: ['dispose'] },
      transient: true,
    },
  ],
  calls: [
    // Given a time or a promise, it hides itself.
    { api: { name: 'setStatusBarMessage', from: 'vscode' } },
    // A language server has one handler for each of these, and it runs once.
    {
      api: { name: ['onInitialize', 'onInitialized', 'onShutdown', 'onExit'], from: 'vscode-languageserver' },
      continues: [0],
    },
    { api: { name: ['EventEmitter', 'Emitter', 'CancellationTokenSource'], from: PACKAGES }, returns: 'fresh' },
    { api: { name: 'from', from: 'vscode', on: 'Disposable' }, owns: [0, 1, 2, 3, 4, 5, 6, 7] },
    { api: { name: ['push', 'pushAll'], from: '@theia/*' }, owns: [0] },
  ],
  lifecycles: [
    {
      id: 'vscode-extension',
      exporting: 'activate',
      phases: [{ begin: ['activate'], end: ['deactivate'] }],
      stores: ['subscriptions'],
      permanent: true,
    },
  ],
};
