package model

// LockFormat is the first format of a lock file.
//
// Deprecated: a new lock has LatestFormat, and Code.Format tells that of any other.
const LockFormat = 1
