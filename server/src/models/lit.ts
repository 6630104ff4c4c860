import type { Model } from './model.ts';

export const lit: Model = {
  name: 'lit',
  lifecycles: [
    {
      id: 'lit-element',
      base: { name: ['LitElement', 'ReactiveElement'] },
      phases: [{ begin: ['connectedCallback', 'firstUpdated'], end: ['disconnectedCallback'] }],
      updates: ['updated', 'update', 'willUpdate', 'render', 'attributeChangedCallback'],
      parts: ['shadowRoot', 'renderRoot', 'children', 'querySelector', 'querySelectorAll', 'query*'],
      given: ['property', 'consume'],
      // It tells the element's controllers and directives.
      baseReleases: ['disconnectedCallback'],
    },
    {
      id: 'lit-directive',
      base: { name: 'AsyncDirective' },
      phases: [{ begin: ['reconnected'], end: ['disconnected'] }],
      updates: ['update', 'render'],
    },
    {
      id: 'lit-controller',
      having: ['hostConnected', 'hostDisconnected'],
      phases: [{ begin: ['hostConnected'], end: ['hostDisconnected'] }],
      updates: ['hostUpdate', 'hostUpdated'],
      parts: ['host', 'ReactiveControllerHost'],
    },
  ],
};
