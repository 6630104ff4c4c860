import type { Model } from '../model.ts';
import { chained, closable } from '../shapes.ts';

export const chokidar: Model = {
  name: 'chokidar',
  reference: 'https://github.com/paulmillr/chokidar#methods--events',
  handles: [{ api: { name: 'watch', from: 'chokidar' }, ...closable('watcher', 'close') }],
  calls: [chained('chokidar', ['watch'])],
};
