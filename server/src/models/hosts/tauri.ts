import type { Model } from '../model.ts';

const WINDOWS = ['getCurrentWindow', 'getCurrentWebview', 'getCurrentWebviewWindow'];
const LISTENER = { family: 'listener', kind: 'listener', release: { call: true }, asynchronous: true } as const;

export const tauri: Model = {
  name: 'tauri',
  reference: 'https://v2.tauri.app/develop/calling-frontend/',
  handles: [
    { api: { name: 'listen', from: '@tauri-apps/api', through: WINDOWS }, ...LISTENER, event: 0, callback: 1 },
    {
      api: {
        name: ['onResized', 'onMoved', 'onCloseRequested', 'onFocusChanged', 'onThemeChanged', 'onDragDropEvent'],
        from: '@tauri-apps/api',
        through: WINDOWS,
      },
      ...LISTENER,
      callback: 0,
    },
  ],
};
