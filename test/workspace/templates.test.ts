import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import type { TemplateElement } from '../../server/src/facts/elements.ts';
import { readComponent } from '../../server/src/workspace/component.ts';
import { extractFacts } from '../../server/src/facts/extract.ts';
import type { FileFacts } from '../../server/src/facts/facts.ts';
import { scratchFolder } from '../support/scratch-project.ts';
import { openers } from './opened.ts';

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

function classWith(options: string): string {
  return `import { Component } from '@angular/core';\n@Component({ ${options} })\nexport class Shell {}\n`;
}

describe('the templates of classes', () => {
  const { open, openWorkspace } = openers();

  async function factsOf(options: string, files: Record<string, string> = {}) {
    const root = scratchFolder({ 'src/shell.ts': classWith(options), ...files });
    return extractFacts(await (await openWorkspace(root)).unitOf(`${root}/src/shell.ts`), () => {});
  }

  it('reads the directives and blocks of Angular', async () => {
    const { templates, classes, text, path } = await factsOf(`template: \`
      <app-nav><ng-container *ngIf="a; else other"><app-a /></ng-container></app-nav>
      <ng-template #other><app-b></app-b></ng-template>
      <app-row *ngFor="let it of all" /><app-cell *virtualFor="let it of all" /><app-admin *ifRole="role" />
      <div [ngSwitch]="mode"><app-any /><app-c *ngSwitchCase="1" /><app-d *ngSwitchDefault /></div>
      @if (a; as it) { <app-e /> } @else if (b) { <app-f /> } @else { <app-g /> }
      @for (it of all; track it) { <app-h /> } @empty { <app-i /> }
      @switch (mode) { @case (1) { <app-j /> } @default { <app-k /> } }
      @defer (on idle) { <app-l /> } @placeholder { <app-m /> }
      <ng-container *ngComponentOutlet="view" />\``);
    const { elements, classStart } = templates[0] ?? assert.fail('There is no template.');
    assert.deepEqual(elements.map(lineOf), [
      'app-nav',
      'app-nav > app-a if(a)',
      'app-b indirect',
      'app-row repeated',
      'app-cell repeated',
      'app-admin if(*ifRole="role")',
      'app-any',
      'app-c if(mode) if(1)',
      'app-d if(mode)',
      'app-e if(a)',
      'app-f if(a) if(b)',
      'app-g if(a) if(b)',
      'app-h repeated',
      'app-i if(all)',
      'app-j if(mode) if(1)',
      'app-k if(mode)',
      'app-l if(@defer) kept',
      'app-m if(@defer)',
      'view indirect',
    ]);
    assert.equal(text.slice(elements[0]?.at.start, elements[0]?.at.end), 'app-nav');
    assert.deepEqual([path, classStart], ['src/shell.ts', classes[0]?.extent.start]);
  });

  for (const [what, options, tags, unread] of [
    ['a string with escapes', String.raw`template: '<app-a *ngIf=\'a\' />'`, ['app-a if(a)'], []],
    ['text that is now syntax', "template: '<app-a>me@example }</app-a>'", ['app-a'], []],
    ['a required file', "template: require('./a.html').default", ['app-a'], []],
    ['a missing file', "templateUrl: './gone.html'", [], []],
    ['a half-typed template', "template: '<app-a></p>'", [], ['app-a', 'p']],
    ['a Pug file', "templateUrl: 'a.pug'", [], ['app-a', 'wide']],
    ['a required Pug file', "template: require('./a.pug')", [], ['app-a', 'wide']],
  ] as const) {
    it(`takes ${what}`, async () => {
      const { templates } = await factsOf(options, { 'src/a.html': '<app-a />', 'src/a.pug': 'app-a.wide' });
      assert.deepEqual([templates[0]?.elements.map(lineOf), templates[0]?.unread], [tags, unread]);
    });
  }

  it('follows a template file as it is created, edited, left unsaved and deleted', async () => {
    const root = scratchFolder({ 'shell.ts': classWith("templateUrl: './shell.html'") });
    const file = `${root}/shell.html`;
    const { analysis, report, names } = open(root);
    const places = async () => {
      const { file: owner } = await report('shell.ts');
      const { templates }: FileFacts = analysis['facts'].get(owner).facts;
      return templates[0]?.elements.map(({ tag, at }) => `${analysis.rangeOf(at).start.line + 1} ${tag}`);
    };
    assert.deepEqual(await places(), []);
    writeFileSync(file, '<app-a />');
    analysis.filesChanged([{ file, type: 'created' }]);
    assert.deepEqual(await places(), ['1 app-a']);
    writeFileSync(file, '\r\n<app-b />');
    analysis.filesChanged([{ file, type: 'changed' }]);
    assert.deepEqual(await places(), ['2 app-b']);
    analysis.setText(file, '\n\n<app-c />');
    assert.deepEqual([await places(), await names()], [['3 app-c'], ['shell.ts']]);
    analysis.setText(file, undefined);
    assert.deepEqual(await places(), ['2 app-b']);
    rmSync(file);
    analysis.filesChanged([{ file, type: 'deleted' }]);
    assert.deepEqual(await places(), []);
  });
});
