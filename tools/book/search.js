// The order of search results: the place that defines the words, then the manual, then the rest.
var Scorer = {
  score: ([page, , anchor, , score, , kind]) => {
    const isWholeTitle = kind === "title" && score >= Scorer.title;
    const isPartOfATerm = kind === "index" && score < 100 && !/\d/.test(anchor);
    if (isWholeTitle) return 80 + score;
    if (isPartOfATerm) return 12;
    return score + ({ usage: 10, errors: 9, measurements: 9, commands: 9, homework: -3 }[page] ?? 0);
  },
  objNameMatch: 11,
  objPartialMatch: 1,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 1,
};
