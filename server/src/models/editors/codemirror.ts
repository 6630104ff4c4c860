import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const codemirror: Model = {
  name: 'codemirror',
  reference: 'https://codemirror.net/docs/ref/#view.EditorView.destroy',
  handles: [{ api: { name: 'EditorView', from: ['@codemirror/view', 'codemirror'] }, ...view('editor', 'destroy') }],
};
