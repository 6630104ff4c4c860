import type { Template } from './elements.ts';
import type { Span } from './span.ts';
import type { CallExpr, Expr, Stmt } from './syntax.ts';

/** All that later layers know of one file. It holds nothing of the compiler's. */
export interface FileFacts {
  readonly file: string;
  /** From its workspace root, with `/`. Only the name, for a file outside every root. */
  readonly path: string;
  readonly text: string;
  /** The major version of each package that its own package depends on. Undefined where that allows several. */
  readonly majors: ReadonlyMap<string, number | undefined>;
  /** Its package is run and not imported, so nothing outside the workspace calls it. */
  readonly isApplication: boolean;
  /** The top-level code. */
  readonly module: FunctionFacts;
  readonly functions: readonly FunctionFacts[];
  readonly classes: readonly ClassFacts[];
  /** What other files can name, by the `key` of a declaration. */
  readonly declared: ReadonlyMap<string, Variable | FunctionFacts>;
  readonly imports: readonly Variable[];
  readonly calls: readonly CallExpr[];
  /** Every property name that the file reads from something other than `this`. */
  readonly foreignMembers: ReadonlySet<string>;
  /** Every property name that the file does something with other than call it. */
  readonly uncalledMembers: ReadonlySet<string>;
  /** The tags of declarations without a body. */
  readonly signatures: readonly { readonly tags: readonly Tag[] }[];
  readonly component: ComponentFacts | undefined;
  readonly templates: readonly Template[];
  /** The comments that contain `tenure-ignore`. */
  readonly comments: readonly Span[];
  /** What the compiler said of the file's names. With the text, it decides the rest. */
  readonly answers: readonly (Declaration | undefined)[];
  /** The workspace files whose declarations these facts used. */
  readonly dependsOn: ReadonlySet<string>;
  /** Stays the same while nothing that the compiler shows to other files has changed. */
  readonly shape: string;
}

export interface ComponentFacts {
  readonly format: string;
  /** The script that runs once for each instance. */
  readonly instance: FunctionFacts | undefined;
  readonly template: ReadonlySet<string>;
}

export interface Imported {
  readonly specifier: string;
  readonly name: string;
}

export interface Variable {
  readonly entity: 'variable';
  readonly id: number;
  readonly name: string;
  readonly at: Span;
  readonly scope: FunctionFacts;
  /** The position of a parameter. */
  readonly parameter: number | undefined;
  rest: boolean;
  /** The name in its type annotation. */
  typeName: string | undefined;
  /** The import that its type annotation names. */
  typeImport?: Imported | undefined;
  initial: Expr | undefined;
  /** Assigned anywhere but in its declaration. */
  reassigned: boolean;
  exported: boolean;
  imported: Imported | undefined;
  /** What an import resolves to. */
  declaration: Declaration | undefined;
  readonly references: Span[];
}

export interface FunctionFacts {
  readonly entity: 'function';
  readonly id: number;
  readonly form: 'module' | 'function' | 'arrow' | 'method' | 'getter' | 'setter' | 'constructor';
  name: string | undefined;
  /** The variable that holds what a wrapper, such as `memo(…)`, makes of it. */
  wrappedAs?: string;
  /** Its name, or its first character. */
  readonly at: Span;
  readonly extent: Span;
  readonly parent: FunctionFacts | undefined;
  readonly children: FunctionFacts[];
  /** The class or object literal that it is a member of. */
  class: ClassFacts | undefined;
  isStatic: boolean;
  /** The variable that it is the value of. */
  variable: Variable | undefined;
  readonly isAsync: boolean;
  readonly parameters: Variable[];
  requiredParameters: number;
  body: readonly Stmt[];
  readonly returns: Expr[];
  readonly captures: Set<Variable>;
  usesThis: boolean;
  tags: readonly Tag[];
}

export interface Member {
  readonly name: string;
  readonly at: Span;
  /** A method, a getter, or the function that a field starts as. */
  fn: FunctionFacts | undefined;
  setter: FunctionFacts | undefined;
  readonly isField: boolean;
  readonly isPublic: boolean;
  readonly decorators: readonly Expr[];
  /** The import that a field's type annotation names. */
  readonly typeImport?: Imported | undefined;
}

/** A class, a constructor function with its prototype, or an object literal with methods. */
export interface ClassFacts {
  readonly entity: 'class';
  readonly id: number;
  readonly form: 'class' | 'literal';
  readonly key: string;
  name: string | undefined;
  readonly at: Span;
  readonly extent: Span;
  readonly scope: FunctionFacts;
  base: Expr | undefined;
  /** The keys of the workspace interfaces that it implements, and of those that they extend. */
  readonly implements: string[];
  decorators: readonly Expr[];
  readonly members: Map<string, Member>;
  /** The field initialisers, then the constructor's body. */
  initialiser: FunctionFacts | undefined;
  /** The call that an object literal is an argument of. */
  passedTo: CallExpr | undefined;
  /** The object literal, and its property, that an object literal is the value of. */
  within: { readonly class: ClassFacts; readonly property: string } | undefined;
  isDefaultExport: boolean;
  tags: readonly Tag[];
}

/** Where something is declared, and what its type says. */
export interface Declaration {
  readonly name: string;
  /** A package name, or `workspace`, `dom`, `es` or `node`. */
  readonly from: string;
  /** The class, interface or namespace around it. */
  readonly container: string | undefined;
  /** For declarations in the workspace's source: its file and dotted name, which survive edits. */
  readonly key: string | undefined;
  readonly isMethod: boolean;
  readonly valueType: string | undefined;
  /** The other members of the container, for methods that may register something. */
  readonly siblings: ReadonlySet<string> | undefined;
  /** What a call gives, or what that resolves to. */
  readonly returns: TypeFacts | undefined;
  readonly returnsPromise: boolean;
  /** It is a method that returns its own object, for chaining. */
  readonly returnsReceiver: boolean;
  /** What `new` gives, for a class outside the workspace's source. */
  readonly instance: TypeFacts | undefined;
  readonly tags: readonly Tag[];
}

export interface TypeName {
  readonly name: string;
  readonly from: string;
}

export interface TypeFacts extends TypeName {
  readonly key: string | undefined;
  readonly ancestors: readonly TypeName[];
  readonly members: ReadonlySet<string>;
  /** The members that are getters or setters, and so no methods, whatever they are called. */
  readonly accessors: ReadonlySet<string>;
  /** It is a function that takes and returns nothing. */
  readonly isThunk: boolean;
  /** The methods tagged `@teardown`. */
  readonly teardowns: readonly string[];
}

export const TAG_NAMES = [
  'owns',
  'borrows',
  'returnsOwned',
  'returnsBorrowed',
  'retains',
  'noescape',
  'teardown',
  'permanent',
] as const;

export type TagName = (typeof TAG_NAMES)[number];

export interface Tag {
  readonly name: TagName;
  /** The parameter's name as written. */
  readonly subject: string | undefined;
  /** The position of the parameter that it is about, where there is one. */
  readonly parameter: number | undefined;
  /** Absent for a tag in a library. */
  readonly at: Span | undefined;
}
