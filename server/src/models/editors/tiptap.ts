import type { Model } from '../model.ts';

export const tiptap: Model = {
  name: 'tiptap',
  reference: 'https://tiptap.dev/docs/editor/api/editor',
  handles: [
    { api: { name: 'Editor', from: '@tiptap/*' }, kind: 'editor', release: { methods: ['destroy'] }, standing: true },
  ],
  lifecycles: [
    {
      id: 'tiptap-extension',
      passedTo: { name: ['create', 'extend'], from: '@tiptap/*' },
      phases: [{ begin: ['onCreate', 'onBeforeCreate', 'addProseMirrorPlugins'], end: ['onDestroy'] }],
      updates: ['onUpdate', 'onTransaction', 'onSelectionUpdate', 'onFocus', 'onBlur'],
      parts: ['editor', 'storage'],
      given: ['options'],
    },
  ],
};
