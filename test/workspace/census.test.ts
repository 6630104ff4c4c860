import assert from 'node:assert/strict';
import { scratchProject } from '../support/scratch-project.ts';
import { openers } from './opened.ts';

const LEAK = "window.addEventListener('resize', () => console.log(name));";

/** In each, `edited` decides whether the panel is made once or again and again. */
const CASES = {
  'a Vue template': {
    panel: ['Panel.vue', `<script setup>\nconst name = 'panel';\n${LEAK}\n</script>`],
    edited: 'App.vue',
    text: "<script setup>\nimport Panel from './Panel.vue';\n</script>\n<template><Panel /></template>",
    change: ['<Panel />', '<Panel v-if="$route.query.open" />'],
  },
  'a Svelte template': {
    panel: ['Panel.svelte', `<script>\nconst name = 'panel';\n${LEAK}\n</script>`],
    edited: 'App.svelte',
    text: "<script>\nimport Panel from './Panel.svelte';\n</script>\n<Panel />",
    change: ['<Panel />', '{#each [] as item}<Panel />{/each}'],
  },
  'a route table': {
    panel: ['Panel.vue', `<script setup>\nconst name = 'panel';\n${LEAK}\n</script>`],
    edited: 'main.js',
    text: "import { createApp } from 'vue';\nimport Panel from './Panel.vue';\ncreateApp(Panel).mount('#app');",
    change: ["createApp(Panel).mount('#app')", "export const routes = [{ path: '/panel', component: Panel }]"],
  },
};

describe('an edit that changes how often a component is made', () => {
  const { open } = openers();

  for (const [what, { panel, edited, text, change }] of Object.entries(CASES)) {
    it(`reaches the component from ${what}, as a cold check does`, async () => {
      const changed = text.replace(...change);
      const project = (it) => scratchProject({ [panel[0]]: panel[1], [edited]: it });
      const findingsIn = async ({ report }) =>
        (await report(panel[0])).findings.map(({ severity, message }) => ({ severity, message }));
      const root = project(text);
      const warm = open(root);
      const before = await findingsIn(warm);
      assert.ok(before.every(({ severity }) => severity === 'info'));

      warm.analysis.setText(`${root}/${edited}`, changed);
      const after = await findingsIn(warm);
      assert.equal(after[0]?.severity, 'warning');
      assert.deepEqual(after, await findingsIn(open(project(changed))));

      warm.analysis.setText(`${root}/${edited}`, undefined);
      assert.deepEqual(await findingsIn(warm), before);
    });
  }
});
