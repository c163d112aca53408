// Package emitted has the tests and the fuzz targets that need an emitted package of every family. Run go
// generate in the directory above first. Read helper_test.go first.
package emitted
