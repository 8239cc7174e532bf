// Package formula works out the formulas of a workbook that a program wrote without their values.
//
// A wrong value is worse than none, so it knows a subset of the language, and refuses the rest. It
// also refuses where spreadsheets differ from one another or by locale: TRUE among numbers, the order
// of texts, "1,5" as a number, a search of an unsorted list, a range where one value belongs.
// A refusal is a Go error, which IFERROR cannot catch. An error of the spreadsheet, such as #N/A, is
// a Value.
//
// excelize has an engine too, but it returns wrong values for ordinary formulas without an error,
// discards the stored values of their inputs, and cannot be stopped.
//
// Every function is held against LibreOffice: see formula_test.go in package grid.
package formula
