import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const hlsJs: Model = {
  name: 'hls.js',
  reference: 'https://github.com/video-dev/hls.js/blob/master/docs/API.md',
  handles: [{ api: { name: 'Hls', from: 'hls.js' }, ...view('player', 'destroy') }],
};
