import type { Model } from '../model.ts';
import { closable, service, view } from '../shapes.ts';

export const MONACO = ['monaco-editor', 'monaco-editor-core'];
const FEATURES = [
  'CodeAction',
  'CodeLens',
  'Color',
  'CompletionItem',
  'Definition',
  'DocumentFormattingEdit',
  'DocumentSymbol',
  'FoldingRange',
  'Hover',
  'InlayHints',
  'InlineCompletions',
  'Link',
  'Reference',
  'Rename',
  'SignatureHelp',
];

/** Its events are VS Code's, and are in that model. */
export const monaco: Model = {
  name: 'monaco',
  reference: 'https://microsoft.github.io/monaco-editor/docs.html',
  handles: [
    { api: { name: ['create', 'createDiffEditor'], from: MONACO }, ...view('editor', 'dispose') },
    { api: { name: 'createModel', from: MONACO }, ...closable('text model', 'dispose') },
    {
      api: {
        name: FEATURES.map((feature) => `register${feature}Provider`),
        from: [...MONACO, '@monaco-editor/react'],
        through: 'languages',
      },
      ...service('provider', 'dispose'),
    },
  ],
  calls: [{ api: { name: 'setModel', from: MONACO } }],
};
