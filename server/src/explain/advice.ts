import type { Remedy, Resource } from '../graph/resource.ts';
import { code, place, plain, sentence, strong, type Line, type Phrase } from './prose.ts';

function actionOf(remedy: Remedy | undefined): Phrase[] {
  if (!remedy) return [plain('release it')];
  if (remedy.by === 'call') return [plain('call the function that it returns')];
  if (remedy.by === 'slot') return [plain('set '), code(remedy.name), plain(' to '), code('null')];
  return [plain(remedy.by === 'method' ? 'call its ' : 'call '), code(`${remedy.name}()`)];
}

function whenOf({ leak, missedBy, owner }: Resource): Phrase[] {
  if (leak?.cause === 'skipped') return [plain(' on the path at '), place(leak.exit.at), plain(' too')];
  if (leak?.cause === 'mismatched') return [plain(' with what was acquired, at '), place(leak.step.at)];
  if (leak?.cause === 'overwritten') return [plain(' before it is replaced at '), place(leak.step.at)];
  if (leak?.cause === 'repeated') return [plain(' before it is added again, from '), place(leak.step.at)];
  if (missedBy)
    return [
      ...sentence(missedBy.name.includes(' ') ? ` in ${missedBy.name}` : ` in \`${missedBy.name}\``),
      plain(' at '),
      place(missedBy.at),
    ];
  if (owner.kind === 'promise') return [plain(' when the promise settles')];
  return owner.kind === 'call' || owner.kind === 'module'
    ? [plain(' once it has done its work')]
    : [plain(' in a teardown of '), code(owner.name)];
}

/** How to mend a leak, and where. One that is not reported gets no advice, since releasing it may be the bug. */
export function adviceFor(resource: Resource): Line[] {
  if (resource.verdict !== 'leaked' || resource.impact?.tier === 'none') return [];
  return [[strong('Fix'), plain(' · '), ...actionOf(resource.remedy), ...whenOf(resource)]];
}
