import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import type { Expr } from '../../facts/syntax.ts';
import type { Api, LifecycleModel } from '../../models/model.ts';
import { matches, matchesType } from '../../program/catalog.ts';
import type { Program } from '../../program/program.ts';
import { lineageOf } from '../queries.ts';
import { identityOf } from './callees.ts';
import { isForVersion } from './versions.ts';

function isDecoratedBy(program: Program, decorator: Expr, api: Api, option: string | undefined): boolean {
  if (!matches(api, identityOf(program, decorator.kind === 'call' ? decorator.callee : decorator))) return false;
  const [options] = decorator.kind === 'call' ? decorator.args : [];
  return option === undefined || (options?.kind === 'object' && options.properties.some(({ name }) => name === option));
}

function selects(program: Program, model: LifecycleModel, of: ClassFacts): boolean {
  const { base, decorator, passedTo, having, format } = model;
  const used = program.factsOf(of.at.file)?.foreignMembers;
  if (model.withMembers?.some((name) => !used?.has(name))) return false;
  if (of.form === 'literal') {
    if (passedTo && of.passedTo && matches(passedTo, identityOf(program, of.passedTo.callee))) return true;
    if (format && of.isDefaultExport && program.factsOf(of.at.file)?.component?.format === format) return true;
    const isHook = (name: string): boolean => {
      const fn = of.members.get(name)?.fn;
      return fn !== undefined && fn.form !== 'getter' && fn.parameters.length === 0;
    };
    const takesArguments = model.hooks?.some((name) => of.members.get(name)?.fn?.parameters.length);
    return (
      (having?.some((name) => of.members.has(name)) ?? false) ||
      (!takesArguments && (model.hooks?.some(isHook) ?? false))
    );
  }
  const { classes, foreign } = lineageOf(program, of);
  if (base && foreign.some((type) => matchesType(base, type))) return true;
  if (decorator && of.decorators.some((it) => isDecoratedBy(program, it, decorator, model.withOption))) return true;
  return having?.some((name) => classes.some((it) => it.members.has(name))) ?? false;
}

export function selectLifecycle(program: Program, of: ClassFacts): LifecycleModel | undefined {
  return program.catalog.lifecycles.find(
    (model) => isForVersion(program, of.at.file, model.version) && selects(program, model, of),
  );
}

/** The lifecycle of a component file's instance script, or of a module's entry function. */
export function lifecycleOfScript(program: Program, fn: FunctionFacts): LifecycleModel | undefined {
  const component = program.factsOf(fn.at.file)?.component;
  const { lifecycles } = program.catalog;
  // A lifecycle with groups is that of a component file's exported object.
  if (component?.instance === fn) return lifecycles.find((model) => model.format === component.format && !model.groups);
  return fn.variable?.exported ? lifecycles.find((model) => model.exporting === fn.name) : undefined;
}
