module github.com/insdelgen/insdelgen/docs/examples/ports

go 1.26.0

require (
	github.com/creack/pty v1.1.24
	github.com/insdelgen/insdelgen v0.0.0
	github.com/tarm/serial v0.0.0-20180830185346-98f6abe2eb07
	go.bug.st/serial v1.8.0
)

require golang.org/x/sys v0.50.0 // indirect

replace github.com/insdelgen/insdelgen => ../../..
