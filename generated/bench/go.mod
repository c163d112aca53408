module github.com/insdelgen/insdelgen/generated/bench

go 1.26.0

require (
	github.com/insdelgen/insdelgen v0.0.0
	github.com/klauspost/reedsolomon v1.14.2
)

require (
	github.com/klauspost/cpuid/v2 v2.3.0 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.45.0 // indirect
)

replace github.com/insdelgen/insdelgen => ../..
