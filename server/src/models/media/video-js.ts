import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const videoJs: Model = {
  name: 'video.js',
  reference: 'https://videojs.com/guides/player-workflows/',
  handles: [
    // Without options, the call usually looks up a player that is already there.
    { api: { name: 'videojs', from: 'video.js' }, when: { argument: 1 }, ...view('player', 'dispose'), lapses: true },
  ],
};
