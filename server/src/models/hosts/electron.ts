import type { Model } from '../model.ts';

export const electron: Model = {
  name: 'electron',
  reference: 'https://www.electronjs.org/docs/latest/api/ipc-main',
  listeners: [
    {
      api: { name: ['on', 'addListener'], from: 'electron' },
      remove: ['removeListener', 'off'],
      removeAll: ['removeAllListeners'],
      event: 0,
      callback: 1,
    },
    {
      api: { name: 'handle', from: 'electron', on: ['IpcMain', 'ipcMain'] },
      remove: ['removeHandler'],
      removedBy: ['removeHandler'],
      event: 0,
      callback: 1,
    },
  ],
};
