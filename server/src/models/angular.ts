import type { Api, LifecycleModel, Model, Names } from './model.ts';

const core = (name: Names): Api => ({ name, from: '@angular/core' });
const STORES = ['@ngrx/*', '@ngxs/*', '@datorama/akita', '@ngneat/elf', '@rx-angular/*'];

const HOOKS: Omit<LifecycleModel, 'id'> = {
  phases: [{ begin: ['ngOnInit', 'ngAfterViewInit', 'ngAfterContentInit'], end: ['ngOnDestroy'] }],
  updates: ['ngOnChanges', 'ngDoCheck', 'ngAfterViewChecked', 'ngAfterContentChecked'],
  // The router completes a route's streams, and a query list is destroyed with its view.
  parts: [
    'ElementRef',
    'ActivatedRoute',
    'QueryList',
    'ViewChild*',
    'ContentChild*',
    'viewChild*',
    'NgControl',
    'FormBuilder',
  ],
  given: ['Input'],
};

export const angular: Model = {
  name: 'angular',
  handles: [
    {
      api: { name: 'listen', from: '@angular/core' },
      family: 'listener',
      kind: 'listener',
      release: { call: true },
      source: 0,
      event: 1,
      callback: 2,
    },
  ],
  calls: [
    { api: core('inject'), returns: 'given' },
    { api: { name: 'onDestroy', from: '@angular/core' }, atEnd: 0 },
    {
      api: { name: ['runOutsideAngular', 'run', 'runGuarded', 'untracked'], from: '@angular/core' },
      invokes: [0],
      returns: 'computed',
    },
    { api: { name: 'runOutsideAngular' }, invokes: [0], returns: 'computed' },
    { api: core(['afterNextRender']), continues: [0] },
  ],
  scopes: [{ id: 'angular-effect', api: core('effect'), callback: 0, cleanupParameter: 0, repeats: true }],
  lifecycles: [
    { id: 'angular-root-service', decorator: core('Injectable'), withOption: 'providedIn', permanent: true },
    { id: 'angular-root-service', decorator: core('Service'), permanent: true },
    {
      id: 'angular',
      decorator: core(['Component', 'Directive', 'Pipe']),
      having: ['ngOnDestroy', 'ngOnInit'],
      ...HOOKS,
    },
  ],
  streams: [
    { api: core('takeUntilDestroyed'), role: 'untilEnd' },
    { api: { name: 'untilDestroyed', from: '@ngneat/until-destroy' }, role: 'untilEnd' },
    { api: core(['toObservable', 'outputToObservable']), role: 'completes' },
    { api: { name: '*', on: 'HttpClient' }, role: 'completes' },
    { api: { name: ['afterClosed', 'afterOpened', 'beforeClosed', 'afterDismissed', 'onAction'] }, role: 'completes' },
    { api: { name: ['backdropClick', 'keydownEvents', 'outsidePointerEvents', 'detachments'] }, role: 'completes' },
    { api: { name: ['get', 'use'], on: 'TranslateService' }, role: 'completes' },
    { api: core('EventEmitter'), role: 'subject' },
    { api: { name: ['ofType', 'ofAction*', 'concatLatestFrom'], from: STORES }, role: 'passes' },
    { api: { name: 'select', from: STORES, untyped: true }, role: 'follows' },
    { api: { name: 'selectOnce', from: STORES, untyped: true }, role: 'completes' },
    { api: { name: 'observe', on: 'BreakpointObserver' }, role: 'follows' },
    { api: { name: ['scrolled', 'change'], on: ['ScrollDispatcher', 'ViewportRuler'] }, role: 'follows' },
    { api: { name: ['stream', 'selectTranslate*'], on: ['TranslateService', 'TranslocoService'] }, role: 'follows' },
  ],
  makers: [
    { api: { name: ['bootstrapApplication', 'bootstrapModule'] }, makes: 'once' },
    { property: 'bootstrap', makes: 'once' },
    { property: ['declarations', 'imports', 'exports', 'entryComponents', 'provide', 'deps'], makes: 'nothing' },
    {
      api: core(['inject', 'ViewChild*', 'ContentChild*', 'viewChild*', 'contentChild*', 'forwardRef', 'Inject']),
      makes: 'nothing',
    },
    { decorator: core('NgModule'), makes: 'once' },
    { property: ['providers', 'viewProviders', 'useClass', 'hostDirectives'], makes: 'withHost' },
    { api: { name: 'createComponent' }, makes: 'withHost' },
  ],
};
