import type { Version } from '../../models/model.ts';
import type { Program } from '../../program/program.ts';

/** Whether a file is known to be written for the version that a model is about. */
export function isForVersion(program: Program, file: string, version: Version | undefined): boolean {
  if (!version) return true;
  const { of, since = 0, before = Infinity, without } = version;
  const majors = program.factsOf(file)?.majors;
  const major = majors?.get(of);
  return major !== undefined && major >= since && major < before && !(without !== undefined && majors?.has(without));
}
