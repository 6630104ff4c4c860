import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const prosemirror: Model = {
  name: 'prosemirror',
  reference: 'https://prosemirror.net/docs/ref/#view.EditorView.destroy',
  handles: [{ api: { name: 'EditorView', from: ['prosemirror-view', '@tiptap/pm'] }, ...view('editor', 'destroy') }],
};
