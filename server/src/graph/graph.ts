import type { Hazard } from '../hazards/hazard.ts';
import type { Impact } from '../impact/impact.ts';
import type { Owner } from '../ownership/resource.ts';
import type { Resource } from './resource.ts';

/** What is known about the lifetimes in one file. Plain data: rules, fixes and explanations all read this. */
export interface FileGraph {
  readonly file: string;
  readonly owners: readonly Owner[];
  readonly resources: readonly Resource[];
  readonly hazards: readonly (Hazard & { readonly impact: Impact })[];
}
