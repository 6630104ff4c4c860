import { applyEdits, modify, parse, type ParseError } from 'jsonc-parser';
import { Range, Uri, window, workspace, WorkspaceEdit } from 'vscode';

/** Writes `"RULE": "off"` into a configuration, keeping its comments, and saves it, since only the disk counts. */
export async function turnOffRule(configuration: string, rule: string): Promise<void> {
  const uri = Uri.parse(configuration);
  const creation = new WorkspaceEdit();
  creation.createFile(uri, { ignoreIfExists: true, contents: Buffer.from('{}\n') });
  await workspace.applyEdit(creation);
  const document = await workspace.openTextDocument(uri);
  const text = document.getText();
  const errors: ParseError[] = [];
  const { rules = {} } = (parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {}) as {
    rules?: unknown;
  };
  const name = workspace.asRelativePath(uri);
  if (errors.length > 0 || typeof rules !== 'object' || rules === null || Array.isArray(rules)) {
    await window.showTextDocument(document);
    return void window.showWarningMessage(`Tenure: ${name} has a mistake, so it was not changed.`);
  }
  const formattingOptions = { insertSpaces: !/^\t/m.test(text), tabSize: /^ +/m.exec(text)?.[0].length ?? 2 };
  const edit = new WorkspaceEdit();
  const whole = new Range(document.positionAt(0), document.positionAt(text.length));
  edit.replace(uri, whole, applyEdits(text, modify(text, ['rules', rule], 'off', { formattingOptions })));
  const isSaved = (await workspace.applyEdit(edit)) && (await document.save());
  void (isSaved
    ? window.showInformationMessage(`Tenure: ${rule} is now off in ${name}.`)
    : window.showWarningMessage(`Tenure: ${name} could not be saved.`));
}
