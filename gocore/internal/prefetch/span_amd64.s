#include "textflag.h"

#define LINE 64

// func span(start unsafe.Pointer, size uintptr)
TEXT ·span(SB), NOSPLIT, $0-16
	MOVQ start+0(FP), AX
	MOVQ size+8(FP), BX
	ADDQ AX, BX
	ANDQ $-LINE, AX

next:
	PREFETCHT0 (AX)
	ADDQ       $LINE, AX
	CMPQ       AX, BX
	JCS        next
	RET
