import type { Api, Model, Names } from './model.ts';

const api = (name: Names): Api => ({ name, from: 'rxjs' });

export const rxjs: Model = {
  name: 'rxjs',
  handles: [
    {
      api: { name: 'subscribe', from: ['rxjs', '@angular/core'], untyped: true },
      family: 'subscription',
      kind: 'subscription',
      release: { methods: ['unsubscribe', 'dispose'], call: true },
      callback: 0,
      source: 'receiver',
      stream: true,
    },
    {
      api: api('Subscription'),
      family: 'subscription',
      kind: 'subscription',
      release: { methods: ['unsubscribe'] },
      store: true,
    },
  ],
  scopes: [
    { id: 'rxjs-producer', api: api('Observable'), callback: 0, returnsCleanup: true, ownsParameters: true },
    {
      id: 'rxjs-producer',
      api: { ...api('create'), on: 'Observable' },
      callback: 0,
      returnsCleanup: true,
      ownsParameters: true,
    },
  ],
  calls: [
    { api: { name: 'add', from: 'rxjs', on: 'Subscription', through: 'Subscription' }, owns: [0] },
    { api: api(['takeUntil', 'pipe', 'asObservable']) },
  ],
  streams: [
    { api: { name: 'pipe', from: 'rxjs', untyped: true }, role: 'pipe' },
    { api: api(['of', 'range', 'throwError', 'forkJoin', 'ajax', 'fromFetch', 'EMPTY', 'empty']), role: 'completes' },
    { api: api(['take', 'first', 'takeWhile', 'find', 'findIndex', 'elementAt', 'single']), role: 'completes' },
    { api: api(['AsyncSubject', 'isEmpty', 'every']), role: 'completes' },
    { api: { name: ['Promise', 'fetch'], from: ['es', 'dom', 'node'] }, role: 'completes' },
    { api: { name: '*', from: 'es', on: 'PromiseConstructor' }, role: 'completes' },
    { api: api('timer'), role: 'completes', maxArguments: 1 },
    { api: api(['interval', 'timer', 'animationFrames', 'webSocket']), role: 'endless' },
    { api: api(['asyncScheduler', 'asapScheduler', 'queueScheduler', 'animationFrameScheduler']), role: 'scheduler' },
    { api: api(['Subject', 'BehaviorSubject', 'ReplaySubject']), role: 'subject' },
    { api: api('Observable'), role: 'subject', completedBy: 'complete' },
    { api: api('takeUntil'), role: 'until' },
    {
      api: api([
        'switchMap*',
        'mergeMap*',
        'concatMap*',
        'exhaustMap',
        'flatMap',
        'expand',
        'switchScan',
        'mergeScan',
        'mergeWith',
        'combineLatestWith',
        'concatWith',
      ]),
      role: 'resubscribes',
    },
    { api: api(['switchAll', 'mergeAll', 'concatAll', 'exhaustAll', 'combineLatestAll']), role: 'flattens' },
    { api: api('repeat'), role: 'repeats', unless: 'count' },
    { api: api('shareReplay'), role: 'pins', unless: 'refCount' },
    { api: api(['merge', 'combineLatest', 'concat', 'onErrorResumeNext']), role: 'combines' },
    { api: api(['zip', 'race']), role: 'pairs' },
    { api: api(['defer', 'iif']), role: 'defers' },
    { api: api(['from', 'scheduled']), role: 'converts' },
    { api: api('fromEvent'), role: 'follows', source: 0 },
    { api: { name: 'asObservable', from: 'rxjs', untyped: true }, role: 'wraps' },
    { api: api('*'), role: 'passes' },
  ],
};
