// Package results writes the answers of packages evaluate and optimize as tables, files, charts and
// reports.
//
// Make a Document from an answer with Evaluation, Ranking, Study, Explanation, Vectors or Report,
// and call its Write method with a Format. Every format comes from the same tables. In each, a
// figure says whether it is exact, bounded or estimated, and users' names stay text.
//
// The keys of JSON and the columns of CSV keep their meaning, though more may be added. The wording
// and layout of the formats that people read may change.
package results
