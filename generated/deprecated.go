package generated

// These packages add nothing to read. They were released, so a program may import them, and they are
// kept in their smallest form.

//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out boundary
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out control --salvage
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out device --stream
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out matching
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out packet --stream
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out page
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out paired --salvage
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out radio --stream --salvage
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out random
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out repetition
//go:generate go run ../cmd/insdelgen --runtime import --no-asm --out rough --stream --salvage
