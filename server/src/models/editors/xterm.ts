import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

const PACKAGES = ['@xterm/xterm', 'xterm'];

export const xterm: Model = {
  name: 'xterm',
  reference: 'https://xtermjs.org/docs/api/terminal/classes/terminal/',
  handles: [{ api: { name: 'Terminal', from: PACKAGES }, ...view('terminal', 'dispose') }],
  calls: [{ api: { name: 'loadAddon', from: PACKAGES, through: 'Terminal' }, owns: [0] }],
};
