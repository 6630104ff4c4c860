import type { Model } from '../model.ts';
import { service } from '../shapes.ts';

/** Each document has a worker. Destroying the task or its document ends it. */
export const pdfJs: Model = {
  name: 'pdf.js',
  reference: 'https://mozilla.github.io/pdf.js/api/draft/module-pdfjsLib-PDFDocumentLoadingTask.html',
  handles: [
    {
      api: { name: 'getDocument', from: 'pdfjs-dist' },
      ...service('document', 'destroy'),
      standIns: ['promise'],
      settledBy: ['destroy'],
    },
  ],
};
