// Sphinx's scores, but the manual comes before any other page that merely has the word.
var Scorer = {
  score: ([page, , , , score]) =>
    score + ({ usage: 4, errors: 3, measurements: 3, commands: 3 }[page] ?? 0),
  objNameMatch: 11,
  objPartialMatch: 1,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 1,
};
