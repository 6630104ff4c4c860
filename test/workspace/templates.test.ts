import assert from 'node:assert/strict';
import type { TemplateElement } from '../../server/src/facts/elements.ts';
import { readComponent } from '../../server/src/workspace/component.ts';

function lineOf({ tag, conditions, within, isRepeated, isIndirect, isKept }: TemplateElement): string {
  const marks = [isRepeated && 'repeated', isIndirect && 'indirect', isKept && 'kept'].filter(Boolean);
  return [[...within, tag].join(' > '), ...conditions.map((test) => `if(${test})`), ...marks].join(' ');
}

describe('the templates of component files', () => {
  async function check(file: string, text: string, expected: readonly string[]) {
    const { elements } = (await readComponent(file, text)).component.markup;
    assert.deepEqual(elements.map(lineOf), expected);
    assert.equal(text.slice(elements[0]?.at.start, elements[0]?.at.end), elements[0]?.tag);
  }

  it('reads the branches, loops, keys and slots of Vue', () =>
    check(
      'C.vue',
      `<template><!-- 😀 -->
        <app-nav key="a"><Transition><Logo :key="1" /></Transition><template #end><Clock /></template></app-nav>
        <A v-if="a" /><!-- or --><div v-else-if="b"><B /></div><template v-else><C /></template>
        <li v-for="it in all"><Row /></li><div :key="id"><Page /></div>
        <KeepAlive><component :is="view" v-if="view"><Tip v-if="tip" /></component></KeepAlive>
        <Lazy v-if="wasShown" v-show="isShown" /><Hidden v-show="isShown" /><tr is="vue:my-row" />
      </template>`,
      [
        'app-nav',
        'app-nav > Logo',
        'app-nav > Clock indirect',
        'A if(a)',
        'B if(a) if(b)',
        'C if(a) if(b)',
        'Row repeated',
        'Page repeated',
        'view if(view) indirect kept',
        'view > Tip if(view) if(tip)',
        'Lazy if(wasShown) kept',
        'Hidden',
        'my-row',
      ],
    ));

  it('lists the words of a Vue template in another language', async () => {
    const { component } = await readComponent('C.vue', '<template lang="pug">\napp-nav\n  Row.wide\n</template>');
    assert.deepEqual(component.markup, { classStart: undefined, elements: [], unread: ['Row', 'app-nav', 'wide'] });
  });

  it('reads the blocks, snippets and slots of Svelte', () =>
    check(
      'Tree.svelte',
      `<!-- 😀 --><Nav><svelte:boundary><Ui.Logo /></svelte:boundary><p slot="end"><Clock /></p></Nav>
      {#if a}<A />{:else if b}<B />{:else}<C />{/if}
      {#each all as it}<svelte:self />{:else}<Empty />{/each}{#key id}<Page />{/key}
      {#await load()}<Wait />{:then it}<Done />{/await}
      {#snippet cell()}<Cell />{/snippet}<svelte:component this={view} />`,
      [
        'Nav',
        'Nav > Ui.Logo',
        'Nav > Clock indirect',
        'A if(a)',
        'B if(a) if(b)',
        'C if(a) if(b)',
        'Tree repeated',
        'Empty if(all)',
        'Page repeated',
        'Wait if(load())',
        'Done if(load())',
        'Cell indirect',
        'view indirect',
      ],
    ));
});
