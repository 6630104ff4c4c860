// Measures Tenure on public repositories where --repos names their clones, and otherwise on the corpus.
const hasClones = process.argv.some((argument) => /^--repos(=|$)/.test(argument));
await(hasClones ? import('./accuracy/main.ts') : import('./corpus-accuracy.ts'));
