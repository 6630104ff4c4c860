import type { Api, LifecycleModel, Model, Names } from './model.ts';

const core = (name: Names): Api => ({ name, from: '@angular/core' });
const STORES = ['@ngrx/*', '@ngxs/*', '@datorama/akita', '@ngneat/elf', '@rx-angular/*'];

/** One that is only detached has left the page, and can be attached again. */
const OVERLAY = {
  kind: 'overlay',
  release: { methods: ['dispose', 'detach'] },
  startedBy: ['attach'],
  standing: true,
  restarts: true,
};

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
  outward: ['parent', 'root', 'pathFromRoot'],
  given: ['Input'],
};

export const angular: Model = {
  name: 'angular',
  handles: [
    {
      api: { name: 'listen', from: '@angular/core', through: 'Renderer2' },
      family: 'listener',
      kind: 'listener',
      release: { call: true },
      source: 0,
      event: 1,
      callback: 2,
    },
    {
      api: core(['effect', 'afterRenderEffect', 'afterEveryRender', 'afterRender']),
      when: { option: 'manualCleanup' },
      kind: 'effect',
      release: { methods: ['destroy'] },
    },
    // A view container's method of this name destroys what it makes.
    {
      api: { ...core('createComponent'), imported: true },
      kind: 'component',
      release: { methods: ['destroy'] },
      standIns: ['hostView'],
      standing: true,
    },
    {
      api: { name: 'create', from: '@angular/cdk', on: 'Overlay', through: 'Overlay' },
      ...OVERLAY,
    },
    { api: { name: 'createOverlayRef', from: '@angular/cdk' }, ...OVERLAY },
  ],
  calls: [
    { api: core('inject'), returns: 'given' },
    { api: { name: 'onDestroy', from: '@angular/core', through: 'DestroyRef' }, atEnd: 0 },
    { api: { name: ['attachView', 'detachView'], from: '@angular/core', untyped: true } },
    { api: core('runInInjectionContext'), invokes: [1] },
    {
      api: { name: ['runOutsideAngular', 'run', 'runGuarded', 'untracked'], from: '@angular/core' },
      invokes: [0],
      returns: 'computed',
    },
    { api: { name: 'runOutsideAngular' }, invokes: [0], returns: 'computed' },
    { api: core(['afterNextRender']), continues: [0] },
  ],
  scopes: [
    {
      id: 'angular-effect',
      api: core(['effect', 'afterRenderEffect']),
      callback: 0,
      cleanupParameter: 0,
      returnsCleanup: false,
      repeats: true,
    },
    { id: 'angular-render', api: core(['afterEveryRender', 'afterRender']), callback: 0, shared: true, repeats: true },
  ],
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
    {
      api: {
        name: ['closed', 'dismissed', 'onClose', 'onDestroy', 'onHide', 'onHidden', 'afterClose', 'backdropClick'],
        on: ['DialogRef', 'DynamicDialogRef', 'NgbModalRef', 'BsModalRef', 'NzModalRef', 'NbDialogRef'],
      },
      property: true,
      role: 'completes',
    },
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
