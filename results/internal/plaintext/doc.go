// Package plaintext measures, wraps and shortens users' names by the columns that they fill on a
// terminal, and makes their control characters visible.
package plaintext
