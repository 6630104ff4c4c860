import {
  commands,
  type Disposable,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type TreeView,
  window,
  workspace,
} from 'vscode';
import type { LanguageClient, Location } from 'vscode-languageclient/node';
import {
  type FileOutline,
  OUTLINE,
  type OwnerOutline,
  type ResourceOutline,
  type Verdict,
} from '../../server/src/lsp/messages.ts';
import { type Branch, branchesOf, isLeak, tally } from './outline-tree.ts';

/** No more resources than this fit the view with everything open. */
const MAX_OPEN_RESOURCES = 20;

const VERDICT_ICONS: Record<Verdict, ThemeIcon> = {
  leaked: new ThemeIcon('warning', new ThemeColor('tenure.leaked')),
  unknown: new ThemeIcon('question'),
  released: new ThemeIcon('check'),
  transferred: new ThemeIcon('arrow-right'),
  bounded: new ThemeIcon('clock'),
  permanent: new ThemeIcon('pin'),
};

const HARMLESS_ICON = new ThemeIcon('info', new ThemeColor('editorInfo.foreground'));

const OWNER_ICONS: Partial<Record<OwnerOutline['kind'], string>> = {
  object: 'symbol-class',
  component: 'symbol-class',
  module: 'symbol-module',
};

class Row extends TreeItem {
  children: Row[] = [];
}

/** The tree of folders, files, owners and resources. It asks the server only while it can be seen. */
export class OwnershipView implements TreeDataProvider<Row>, Disposable {
  private readonly changes = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view: TreeView<Row>;
  private readonly visibility: Disposable;
  private files: readonly FileOutline[] | undefined;
  private leaksOnly = false;
  private requests = 0;

  constructor(private readonly client: LanguageClient) {
    this.view = window.createTreeView('tenure.ownership', { treeDataProvider: this, showCollapseAll: true });
    this.visibility = this.view.onDidChangeVisibility(() => void this.refresh());
  }

  async refresh(): Promise<void> {
    if (!this.view.visible || !this.client.isRunning()) return;
    const request = ++this.requests;
    // The status item says what went wrong.
    const files = await this.client.sendRequest<FileOutline[] | null>(OUTLINE).catch(() => null);
    if (files === null || request !== this.requests) return;
    this.files = files;
    this.changes.fire(undefined);
  }

  filter(leaksOnly: boolean): void {
    this.leaksOnly = leaksOnly;
    this.view.description = leaksOnly ? 'leaks only' : undefined;
    void commands.executeCommand('setContext', 'tenure.leaksOnly', leaksOnly);
    this.changes.fire(undefined);
  }

  getTreeItem(row: Row): TreeItem {
    return row;
  }

  getChildren(parent?: Row): Row[] {
    if (parent) return parent.children;
    const converter = this.client.protocol2CodeConverter;
    const branches = branchesOf(
      (this.files ?? []).map((file) => ({
        file,
        steps: workspace.asRelativePath(converter.asUri(file.uri)).split('/').filter(Boolean),
      })),
    );
    const shown = branches.flatMap(({ resources }) => this.shown(resources));
    const rows = this.rowsOf(branches, String(this.leaksOnly), shown.length <= MAX_OPEN_RESOURCES);
    const empty = this.leaksOnly ? 'No leaks.' : 'No listeners, timers or other resources.';
    this.view.message = rows.length > 0 ? undefined : this.files ? empty : 'Analyzing…';
    return rows;
  }

  dispose(): void {
    for (const each of [this.visibility, this.view, this.changes]) each.dispose();
  }

  private shown(resources: readonly ResourceOutline[]): readonly ResourceOutline[] {
    return this.leaksOnly ? resources.filter(isLeak) : resources;
  }

  /** Ids keep a row open while edits move its code. */
  private rowsOf(branches: readonly Branch[], parentId: string, isSmall: boolean): Row[] {
    const { Collapsed, Expanded } = TreeItemCollapsibleState;
    return branches
      .filter(({ resources }) => this.shown(resources).length > 0)
      .map((branch, index, all) => {
        const row = branch.kind === 'owner' ? this.rowAt(branch.name, branch.owner.location) : new Row(branch.name);
        row.id = `${parentId}/${branch.name} ${all.slice(0, index).filter(({ name }) => name === branch.name).length}`;
        row.description = tally(branch.resources);
        row.collapsibleState = isSmall || branch.kind === 'owner' || all.length === 1 ? Expanded : Collapsed;
        if (branch.kind === 'owner') {
          row.iconPath = new ThemeIcon(OWNER_ICONS[branch.owner.kind] ?? 'symbol-function');
          row.children = this.shown(branch.resources).map((resource) => this.resourceRow(resource));
          return row;
        }
        if (branch.kind === 'file') row.resourceUri = this.client.protocol2CodeConverter.asUri(branch.uri);
        row.iconPath = branch.kind === 'file' ? ThemeIcon.File : new ThemeIcon('folder');
        row.children = this.rowsOf(branch.children, row.id, isSmall);
        return row;
      });
  }

  private resourceRow({ title, source, verdict, isHarmless, reason, location }: ResourceOutline): Row {
    const row = this.rowAt(title, location);
    row.iconPath = isHarmless ? HARMLESS_ICON : VERDICT_ICONS[verdict];
    const parts = [
      source && `on ${source}`,
      isHarmless ? 'leaked, no harm seen' : verdict,
      `line ${location.range.start.line + 1}`,
    ];
    row.description = parts.filter(Boolean).join(' · ');
    row.tooltip = `${title}: ${row.description}. ${reason}`;
    return row;
  }

  private rowAt(label: string, location: Location): Row {
    const { uri, range } = this.client.protocol2CodeConverter.asLocation(location);
    const row = new Row(label);
    row.command = {
      title: 'Go to Code',
      command: 'vscode.open',
      arguments: [uri, { selection: range.with({ end: range.start }) }],
    };
    return row;
  }
}
