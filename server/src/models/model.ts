/**
 * What one platform or library acquires, releases and tears down. Models are JSON data: the built-in ones and the
 * ones in a user's configuration have this one form.
 */
export interface Model {
  readonly name: string;
  /** The address of the library's own page on what the model claims. */
  readonly reference?: string;
  readonly handles?: readonly HandleModel[];
  readonly listeners?: readonly ListenerModel[];
  readonly calls?: readonly CallModel[];
  readonly scopes?: readonly ScopeModel[];
  readonly lifecycles?: readonly LifecycleModel[];
  readonly streams?: readonly StreamModel[];
  readonly makers?: readonly MakerModel[];
  readonly vocabulary?: Vocabulary;
}

/** One name or several. A trailing `*` matches any rest, and in a list a leading one any start. */
export type Names = string | readonly string[];

/** An argument by its position from 0, or the object that the method is called on. */
export type Operand = number | 'receiver';

/** Picks out functions, methods or constructors by where they are declared. */
export interface Api {
  readonly name: Names;
  /** A package name, or `dom`, `es`, `node` or `workspace`. Without it, any declaration of that name matches. */
  readonly from?: Names;
  /** The class, interface or namespace that declares it. */
  readonly on?: Names;
  /** Not where this class, interface or namespace declares it. */
  readonly notOn?: Names;
  /** Only what is imported by this name, and no method of the same name. */
  readonly imported?: boolean;
  /** The name of the callee's own type, for properties such as `onChange: Event<T>`. */
  readonly valueType?: Names;
  /** Also match by name alone where the callee has no types. */
  readonly untyped?: boolean;
  /** Without types, also a method of what a `from` package gives by a function, class, type or property of this name. */
  readonly through?: Names;
}

/** Picks out calls by what they are given. Each field that is present must hold. */
export interface Given {
  /** An object literal among the arguments has this property, and it is not false or empty. */
  readonly option?: string;
  /** An object literal among the arguments has this property, and it is false. */
  readonly disabled?: string;
  /** This argument is there. */
  readonly argument?: number;
  /** This argument is a function. */
  readonly callback?: number;
  /** That function has at least so many parameters. */
  readonly parameters?: number;
}

/** A range of a package's major versions. It holds only where a package.json around the file settles the version. */
export interface Version {
  /** The package's name. */
  readonly of: string;
  readonly since?: number;
  readonly before?: number;
  /** It does not hold beside this package, which brings back another version's behaviour. */
  readonly without?: string;
}

/** The ways in which a handle is ended. The first one is what fixes write. */
export interface Release {
  /** `handle.name()` */
  readonly methods?: readonly string[];
  /** `name(handle)` */
  readonly functions?: readonly string[];
  /** `handle()` */
  readonly call?: boolean;
}

/** A call or `new` that gives a handle. */
export interface HandleModel {
  readonly api: Api;
  readonly when?: Given;
  readonly unless?: Given;
  /** One plain noun, for messages. */
  readonly kind: string;
  /** Which `leaked-` rule reports it. The default is `resource`. */
  readonly family?: 'listener' | 'timer' | 'subscription' | 'resource';
  readonly release: Release;
  readonly callback?: number;
  readonly event?: number;
  readonly thisArg?: number;
  /** What keeps it alive. The default is the program itself. */
  readonly source?: Operand;
  /** It ends by itself after calling its callback once. */
  readonly once?: boolean;
  /** The argument that gives its delay in milliseconds. */
  readonly delay?: number;
  /** It holds nothing until one of these methods is called. Their first argument is then its source. */
  readonly startedBy?: readonly string[];
  /** It holds something only for a while after each time that it is called, as a debounced function does. */
  readonly startedByCall?: boolean;
  /** Methods of the handle after which it ends by itself or no longer matters. */
  readonly settledBy?: readonly string[];
  /** Those methods do not settle it where they are given this. */
  readonly unsettledBy?: Given;
  /** Methods of its source that end it when they are given its callback, or only its event. */
  readonly removedBy?: readonly string[];
  /** Its callback is given the handle as this parameter. */
  readonly ownParameter?: number;
  /** Its properties that stand for it. */
  readonly standIns?: readonly string[];
  /** It holds something only once a `begin` method is given it, and is left behind where an `end` method takes it back. */
  readonly lent?: Phase;
  /** It shows a user interface in the element that it is given, usually for good. */
  readonly root?: boolean;
  /** The platform may end it at any time, so it is no fault to replace it. */
  readonly lapses?: boolean;
  /** An array or store that takes the handle over. */
  readonly collector?: number;
  /** An options argument whose `signal` ends it. With `any`, it is wherever an object is given, also to `startedBy`. */
  readonly options?: number | 'any';
  /** The handle is this parameter of the last argument, an error-first callback, and not the result. */
  readonly callbackParameter?: number;
  /** It ends with the component or scope that is being set up when it is made. */
  readonly scoped?: boolean;
  /** Its elements stand for it, as a media stream's tracks do. */
  readonly byElements?: boolean;
  /** Its methods return promises. */
  readonly asynchronous?: boolean;
  /** It is not `scoped` where this argument is true. */
  readonly unscopedBy?: number;
  /** Its source is a stream, which the `streams` of models describe. */
  readonly stream?: boolean;
  /** It is a store, which matters only as much as what is handed to it. */
  readonly store?: boolean;
  /** It usually ends by itself, so only a handle that its owner keeps and forgets is reported. */
  readonly transient?: boolean;
  /** The handle is this operand, and not the result. */
  readonly handle?: Operand;
  /** It is left to work, as a client or a view is: start-up code need not release it, and its arguments go out of sight. */
  readonly standing?: boolean;
  /** It can be used again after its release. */
  readonly restarts?: boolean;
}

/** A registration, which a matching call ends. */
export interface ListenerModel {
  readonly api: Api;
  /** Which `leaked-` rule reports it. The default is `listener`. */
  readonly family?: 'listener' | 'subscription';
  /** Methods that take the same arguments and remove it. The first one is what fixes write. */
  readonly remove: readonly string[];
  /** Methods of the source that remove all its listeners, or all for one event. */
  readonly removeAll?: readonly string[];
  /** Methods of the source that remove it when any argument is its callback, or the only one its event. */
  readonly removedBy?: readonly string[];
  /** Optional arguments may come before the callback, which is then the last one. */
  readonly callbackIsLast?: boolean;
  /** An event is a list of names such as `click.menu`, and a removal may give the type or the namespace alone. */
  readonly namespaced?: boolean;
  /** Functions that remove every registration whose `thisArg` or source is their argument. */
  readonly removeFor?: readonly string[];
  readonly event?: number;
  readonly callback: number;
  readonly thisArg?: number;
  /** The argument with `capture`, `once` and `signal`. */
  readonly options?: number;
  readonly once?: boolean;
  /** Adding the same callback again changes nothing. */
  readonly ignoresRepeats?: boolean;
  /** Match only where the declaring type also has one of the `remove` methods. */
  readonly paired?: boolean;
  /** The name is a property to which the callback is assigned, such as `onmessage`. */
  readonly slot?: boolean;
  /** It is a function, and `remove` names that function's own methods. */
  readonly onItself?: boolean;
}

/** The summary of a function whose body cannot be seen. A call with a model lets no argument escape. */
export interface CallModel {
  readonly api: Api;
  readonly when?: Given;
  readonly unless?: Given;
  /** Calls these arguments at once. */
  readonly invokes?: readonly number[];
  /** Calls this argument at once with each element of the receiver. */
  readonly each?: number;
  /** Calls these arguments once, later, with what the receiver resolves to. */
  readonly continues?: readonly number[];
  /** Calls this argument when the current owner ends. */
  readonly atEnd?: number;
  /** Keeps this argument and the ones after it as elements of the receiver. */
  readonly stores?: number;
  /** The argument under which `stores` keeps it, replacing what was there. */
  readonly key?: number;
  /** Takes elements out of the receiver. `inPlace` shifts the elements after them. */
  readonly drops?: 'some' | 'inPlace' | 'all';
  /** Takes these arguments over: the receiver, or the library, releases them. */
  readonly owns?: readonly number[];
  /** Keeps its first arguments as these properties of its result. */
  readonly properties?: readonly string[];
  /** Holds this argument only weakly. */
  readonly weak?: number;
  /** Holds this argument strongly until the `weak` one is collected. */
  readonly heldUntilCollected?: number;
  /** Makes this operand unusable. */
  readonly moves?: Operand;
  /** The members that `moves` makes unusable. The default is all of them. */
  readonly movedMembers?: readonly string[];
  /** Makes the elements of this array argument, or of its `transfer` property, unusable. */
  readonly transfers?: number;
  readonly thisArg?: number;
  readonly returns?: Returned;
  /** The lifecycle of the function that calls it: a call of a hook makes its caller a component. */
  readonly component?: string;
}

export type Returned =
  | Operand
  /** A new object that the caller owns and need not release. */
  | 'fresh'
  /** Something of the surroundings, such as an injected service or a context's value. */
  | 'given'
  /** A new object that the program keeps alive while it has listeners. */
  | 'kept'
  /** A new operation, which the program keeps alive until it is over or aborted. */
  | 'pending'
  /** Something that lives and dies with the receiver. */
  | 'part'
  /** An object that stands for the first argument, and lives as long. */
  | 'wrapper'
  | 'element'
  /** A new collection with the receiver's elements. */
  | 'copy'
  /** A new collection with the first argument's elements. */
  | 'copyOfArgument'
  /** What the first argument returns. */
  | 'computed'
  /** A pair whose first item is the first argument, or what that returns. */
  | 'state'
  /** An object whose property of this name starts as the first argument. */
  | { readonly cell: string };

/** A function that runs its callback as an owner, such as an effect. */
export interface ScopeModel {
  readonly id: string;
  readonly api: Api;
  readonly when?: Given;
  readonly version?: Version;
  /** -1 is the last argument. */
  readonly callback: number;
  /** The name is that of an attribute in markup, and the callback is its value. */
  readonly attribute?: boolean;
  /** So is every function among the arguments after `callback`. */
  readonly rest?: boolean;
  /** Unless it returns a cleanup, the callback is called again at the end with nothing as this parameter. */
  readonly emptiedParameter?: number;
  /** A function whose callback runs between any two runs of this one. */
  readonly endedBy?: string;
  /** The callback returns its cleanup. Where this is false, what it returns is known to be ignored. */
  readonly returnsCleanup?: boolean;
  /** The callback's parameter with which it registers a cleanup. */
  readonly cleanupParameter?: number;
  /** A property that the framework empties, in the objects that it fills, before the last cleanup runs. */
  readonly emptiesFirst?: string;
  /** The callback runs many times in the life of its component. */
  readonly repeats?: boolean;
  /** It does not repeat where this argument is an empty array. */
  readonly dependencies?: number;
  /** The callback is not an owner itself: what it acquires belongs to the component. */
  readonly shared?: boolean;
  /** What leaks in a file that calls it seldom matters, as in a test, and is reported as `info`. */
  readonly tolerant?: boolean;
  /** The callback's parameters die with it, as a request does. */
  readonly ownsParameters?: boolean;
  readonly component?: string;
}

export interface Phase {
  /** Without it, the phase starts at construction. */
  readonly begin?: readonly string[];
  readonly end: readonly string[];
}

/** A kind of object or component that a framework starts and ends. Any one of the fields before `withOption` selects it. */
export interface LifecycleModel {
  readonly id: string;
  readonly base?: Api;
  readonly decorator?: Api;
  /** An object literal that is an argument of this. */
  readonly passedTo?: Api;
  /** A class or object literal that has one of these methods. */
  readonly having?: readonly string[];
  /** An object literal that has one of these methods, without parameters. */
  readonly hooks?: readonly string[];
  /** The component files whose instance script, or default export, it is. */
  readonly format?: string;
  /** A module that exports a function of this name. */
  readonly exporting?: string;
  /** A function in a variable whose type has this name. */
  readonly annotated?: string;
  /** Only with this option in the decorator's argument. */
  readonly withOption?: string;
  /** Only in a file that uses all of these members. */
  readonly withMembers?: readonly string[];
  readonly version?: Version;
  readonly phases?: readonly Phase[];
  /** Methods, and `groups` of methods, that the framework calls again and again. */
  readonly updates?: readonly string[];
  /** Hooks of other versions, which this one never calls. */
  readonly deadHooks?: readonly string[];
  /** Properties whose functions are methods of the object itself. */
  readonly groups?: readonly string[];
  /** What dies with the object: members of `this`, and the types and decorators of members and parameters. */
  readonly parts?: readonly string[];
  /** Properties that lead from one of its `parts` to something that outlives it. */
  readonly outward?: readonly string[];
  /** What was given to the object: members of `this`, and the decorators of members. */
  readonly given?: readonly string[];
  /** Collections, at any depth of a parameter or of `this`, whose elements the framework releases. */
  readonly stores?: readonly string[];
  /** The first parameter of each method is the object's own element. */
  readonly ownsFirstParameter?: boolean;
  /** The base class's teardown methods that release something, so that an override must call them. */
  readonly baseReleases?: readonly string[];
  /** What the base teardown calls with `this`, from the `removeFor` of a listener. */
  readonly baseCalls?: readonly string[];
  /** The framework binds the methods to their object. */
  readonly bindsMethods?: boolean;
  /** Its setup code can tie things to its end only before the first `await`. */
  readonly activeScope?: boolean;
  /** The function's own body runs again on every update. */
  readonly rerunsBody?: boolean;
  readonly permanent?: boolean;
}

/** A way in which a framework comes to make a component or class, or to run a function. The first four fields select it. */
export interface MakerModel {
  /** It is an argument of this. */
  readonly api?: Api;
  /** It is the value of this property or attribute, or is listed in it. */
  readonly property?: Names;
  /** It is a class with this decorator. */
  readonly decorator?: Api;
  /** It is what a file exports whose path, from the workspace's root, this regular expression matches. */
  readonly file?: string;
  /** Only where the code of that call, property or decorator, with the calls chained to it, has this regular expression in it. */
  readonly saying?: string;
  /**
   * `once`: once in the life of the program. `withHost`: once for each run of the code, or each object of the class,
   * that names it. `wrapped`: the call's result stands for it. `nothing`: it is only declared.
   */
  readonly makes: 'once' | 'repeatedly' | 'withHost' | 'wrapped' | 'nothing';
  /** What it is made for each of, as in "each request". */
  readonly each?: string;
  /** The property beside it that tells which one, and replaces `{}` in `each`. */
  readonly namedBy?: string;
}

export interface StreamModel {
  readonly api: Api;
  readonly role: StreamRole;
  /** The name is that of a property which holds the stream. */
  readonly property?: boolean;
  /** It has this role only with so many arguments or fewer. */
  readonly maxArguments?: number;
  /** An operator only passes its stream on where its options have this property, and it is not false. */
  readonly unless?: string;
  /** What a source that `follows` lasts as long as. The default is its receiver. */
  readonly source?: Operand;
  /** It completes where the function that it is made from calls a method of this name. */
  readonly completedBy?: string;
}

export type StreamRole =
  /** Applies its arguments, as operators, to the receiver. */
  | 'pipe'
  /** A source or operator that completes by itself. */
  | 'completes'
  /** An operator that completes when its argument fires. */
  | 'until'
  /** An operator that completes when the current owner ends. */
  | 'untilEnd'
  /** An operator that subscribes to further streams, which an earlier `until` does not end. */
  | 'resubscribes'
  /** The same, for the streams that the operator before it maps to. */
  | 'flattens'
  /** An operator that starts its stream again for ever, unless it is given a count. */
  | 'repeats'
  /** An operator that stays subscribed when its last subscriber has left, so that a later `until` does not end it. */
  | 'pins'
  /** A source that lasts as long as its arguments do. */
  | 'combines'
  /** A source that completes when any of its arguments does. */
  | 'pairs'
  /** A source that is one of its last two arguments, or what they return. */
  | 'defers'
  /** A source that is its argument where that is a stream, and otherwise completes. */
  | 'converts'
  /** A source that reports on an object, such as an element or a store, for as long as that lives. */
  | 'follows'
  /** A class whose objects emit for as long as they live. */
  | 'subject'
  /** A value that says when to emit, and does not count as an argument. */
  | 'scheduler'
  /** A source that lasts as long as its first argument, or its receiver where it has none. */
  | 'wraps'
  /** An operator that neither ends nor prolongs its stream. */
  | 'passes'
  /** A source that never completes. */
  | 'endless';

/** Names with a conventional meaning. Leading `_` and `#` are ignored. */
export interface Vocabulary {
  /** Methods that end an object for good. */
  readonly teardowns?: readonly string[];
  /** Methods that end an object which has none of the `teardowns`. */
  readonly stops?: readonly string[];
  /** Other methods that release something, though not the whole object. */
  readonly releases?: readonly string[];
  /** Methods that end what their partner began. */
  readonly pairs?: readonly Phase[];
  /** Methods that take a counted lease, and those that give it back. */
  readonly leases?: readonly Phase[];
  /** Properties that say whether an object has ended. */
  readonly endFlags?: readonly string[];
  /** Events with which an object announces its own end. */
  readonly endEvents?: readonly string[];
  /** Events that are sure to fire soon, and only once. */
  readonly certainEvents?: readonly string[];
  /** Methods that make a notifier or an abort signal fire. */
  readonly triggers?: readonly string[];
  /** Functions that set something up and are called once for it. */
  readonly initialisers?: readonly string[];
  /** Functions whose result is new. */
  readonly factories?: readonly string[];
  /** Functions whose result is kept by someone else. */
  readonly getters?: readonly string[];
  /** Functions that keep a callback until what they return is called. */
  readonly subscribers?: readonly string[];
  /** Functions that free something, whatever it is. */
  readonly destroyers?: readonly string[];
  /** Properties that lead from any object to one that lasts as long as the program. */
  readonly sharedMembers?: readonly string[];
  /** Selectors of elements that last as long as the program. */
  readonly sharedSelectors?: readonly string[];
  /** Types whose objects live as long as the program, wherever they come from. */
  readonly sharedTypes?: readonly string[];
  /** Events that an object fires at most once, as `Type.event`. */
  readonly singleEvents?: readonly string[];
  /** Properties in which a framework keeps an object's own plain data. */
  readonly stateMembers?: readonly string[];
  /** Functions that throw if something has ended. */
  readonly checks?: readonly string[];
  /** The last words of the names of library types that one of the `stops` releases. */
  readonly closables?: readonly string[];
  /** Methods that tie their object to what they are given, for the rest of its life. */
  readonly attachers?: readonly string[];
  /** Classes that are disposable by their name, where they have no types. */
  readonly disposables?: readonly string[];
  /** Properties and methods that lead from an object to one around it. */
  readonly ancestors?: readonly string[];
  /** Names of the global object. */
  readonly globalObjects?: readonly string[];
  /** Methods whose call shows that an object of an unknown kind must be released. */
  readonly closers?: readonly string[];
  /** Regular expressions for the names of functions that end something when they are called. */
  readonly disposers?: readonly string[];
  /** Functions that take a callback and give back something that stands for it. */
  readonly wrappers?: readonly string[];
  /** Words in the names of things that are shown until their user closes them. */
  readonly popups?: readonly string[];
  /** Functions that do their work over again each time that they are called. */
  readonly redoers?: readonly string[];
  /** Events with which an operation succeeds, and that a failure never sends. */
  readonly successEvents?: readonly string[];
  /** Regular expressions for the functions that call their callback on every change. */
  readonly changeHooks?: readonly string[];
  /** Classes whose objects can be disposed, but hold nothing by themselves. */
  readonly passives?: readonly string[];
  /** Events with which a signal or token cancels an operation. */
  readonly cancellations?: readonly string[];
  /** Properties and parameters by which a framework gives a component something that dies with it. */
  readonly ownMembers?: readonly string[];
  /** Packages whose exports a build tool lets a project that depends on them use without an import. */
  readonly autoImported?: readonly string[];
  /** Regular expressions for text that only a bundler writes. */
  readonly bundleMarks?: readonly string[];
  /** Regular expressions for the components that frame an application, and stay once they are shown. */
  readonly shells?: readonly string[];
  /** Events with which a user acts on an element. */
  readonly inputEvents?: readonly string[];
  /** Other events that come again and again by their nature. */
  readonly recurringEvents?: readonly string[];
  /** Events with which an operation fails. */
  readonly failureEvents?: readonly string[];
  /** Components at the top of an application. */
  readonly roots?: readonly string[];
  /** Words in a test that changes once, as the program starts. */
  readonly latches?: readonly string[];
  /** Words in the names of components that show their children only some of the time. */
  readonly containers?: readonly string[];
  /** Regular expressions for the paths of tests and their fixtures. */
  readonly testPaths?: readonly string[];
  /** Regular expressions for the paths of scripts, stories and demos. */
  readonly demoPaths?: readonly string[];
  /** Events that end a drag or a press. */
  readonly gestureEnds?: readonly string[];
  /** Regular expressions for the code that carries out a save or a navigation, which is wanted however late it runs. */
  readonly commits?: readonly string[];
  /** Properties whose members are elements, which a framework takes out when they go. */
  readonly references?: readonly string[];
  /** Decorators that bind a method to its object. */
  readonly binders?: readonly string[];
}

/** Decides which `leaked-` rule speaks for a resource. */
export type ResourceFamily = 'listener' | 'timer' | 'subscription' | 'resource';
