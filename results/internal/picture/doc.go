// Package picture holds a drawing as shapes and labels, and writes it as SVG or PNG.
//
// Charts and network drawings both come through here, and not through gonum's own canvases, because
// those have Latin, Greek and Cyrillic fonts only. In SVG a label stays text, for the viewer's
// fonts to show. In PNG it is shaped with the system's fonts wherever the built-in one lacks a
// character.
package picture
