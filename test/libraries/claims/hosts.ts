import type { Claim } from '../claim.ts';

/** Hosted services, and the programs that an application runs in or drives. */
export const HOSTS: readonly Claim[] = [
  {
    model: 'firebase',
    title: 'onSnapshot',
    setup: "import { doc, getFirestore, onSnapshot } from '@firebase/firestore';",
    acquire: "onSnapshot(doc(getFirestore(), 'rooms/one'), this.hear)",
    release: '$it()',
  },
  {
    model: 'firebase',
    title: 'onAuthStateChanged as a method',
    setup: "import { getAuth } from '@firebase/auth';",
    acquire: 'getAuth().onAuthStateChanged(this.hear)',
    release: '$it()',
  },
  {
    model: 'firebase',
    title: 'onValue',
    setup: "import { getDatabase, onValue, ref } from '@firebase/database';",
    acquire: "onValue(ref(getDatabase(), 'rooms'), this.hear)",
    release: '$it()',
  },
  {
    model: 'supabase',
    title: 'a channel',
    setup: `import { createClient } from '@supabase/supabase-js';
      const backend = createClient('http://127.0.0.1:' + port, 'key');`,
    acquire: "backend.channel('room' + Math.random()).on('broadcast', { event: 'news' }, this.hear).subscribe()",
    release: 'void backend.removeChannel($it)',
    needsTypes: 'Its `subscribe` is taken for that of an observable.',
    proof: { count: 'backend.getChannels().length', page: true, peer: 'websocket' },
  },
  {
    model: 'supabase',
    title: 'onAuthStateChange',
    setup: `import { createClient } from '@supabase/supabase-js';
      const backend = createClient('http://127.0.0.1:' + port, 'key');`,
    acquire: 'backend.auth.onAuthStateChange(this.hear)',
    release: '$it.data.subscription.unsubscribe()',
    proof: { fire: 'await backend.auth.signOut()', page: true, peer: 'websocket', count: 'connections()' },
  },
  {
    model: 'electron',
    title: 'a listener',
    setup: "import { ipcRenderer } from 'electron';",
    acquire: "ipcRenderer.on('saved', this.hear)",
    release: "ipcRenderer.removeListener('saved', this.hear)",
  },
  {
    model: 'electron',
    title: 'a handler',
    setup: "import { ipcMain } from 'electron';",
    acquire: "ipcMain.handle('save', this.hear)",
    release: "ipcMain.removeHandler('save')",
  },
  {
    model: 'tauri',
    title: 'listen',
    setup: "import { listen } from '@tauri-apps/api/event';",
    acquire: "listen('saved', this.hear)",
    release: 'void $it.then((stop) => stop())',
  },
  {
    model: 'capacitor',
    title: 'addListener',
    setup: "import { App } from '@capacitor/app';",
    acquire: "App.addListener('pause', this.hear)",
    release: 'void $it.then((listener) => listener.remove())',
  },
  {
    model: 'web-extensions',
    title: 'onMessage',
    setup: '',
    acquire: 'chrome.runtime.onMessage.addListener(this.hear)',
    release: 'chrome.runtime.onMessage.removeListener(this.hear)',
  },
  {
    model: 'puppeteer',
    title: 'a browser',
    setup: "import puppeteer from 'puppeteer-core';",
    acquire: 'await puppeteer.launch()',
    use: 'await $it.newPage();',
    release: 'await $it.close()',
  },
  {
    model: 'puppeteer',
    title: 'a page of a shared browser',
    setup: `import puppeteer from 'puppeteer-core';
      const browser = await puppeteer.launch();`,
    acquire: 'await browser.newPage()',
    release: 'await $it.close()',
  },
  {
    model: 'playwright',
    title: 'a browser',
    setup: "import { chromium } from 'playwright-core';",
    acquire: 'await chromium.launch()',
    use: 'await $it.newPage();',
    release: 'await $it.close()',
  },
  {
    model: 'playwright',
    title: 'a context of a shared browser',
    setup: `import { chromium } from 'playwright-core';
      const browser = await chromium.launch();`,
    acquire: 'await browser.newContext()',
    use: 'await $it.newPage();',
    release: 'await $it.close()',
  },
];
