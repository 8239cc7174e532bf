// Package web serves the page of "surelane serve" and the JSON API behind it, which docs/web.md
// describes.
//
// Each request brings its own file and flags, so the server keeps nothing between requests but the
// last few answers, for download. It opens no path that a request names.
package web
