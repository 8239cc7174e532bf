// Package render writes a document for a terminal, and as CSV, Markdown, LaTeX, HTML or a workbook.
//
// Each writer escapes every piece of text in the way that its format needs, so a name is never taken
// for markup, a formula or a terminal command.
package render
