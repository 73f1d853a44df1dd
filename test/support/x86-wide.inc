; Lets the source of a 386 player assemble as ordinary 64-bit code, for kernels that cannot run 386 programs. With all
; addresses below 4 GB only the stack differs, so these keep its slots at four bytes. None of them changes a flag.

%macro push 1
    mov r8d, %1
    lea esp, [rsp - 4]
    mov [rsp], r8d
%endmacro

%macro pop 1
    mov r8d, [rsp]
    lea esp, [rsp + 4]
    mov %1, r8d
%endmacro

%macro pushad 0
    mov r9d, esp
    push eax
    push ecx
    push edx
    push ebx
    push r9d
    push ebp
    push esi
    push edi
%endmacro

%macro popad 0
    pop edi
    pop esi
    pop ebp
    pop r9d
    pop ebx
    pop edx
    pop ecx
    pop eax
%endmacro

%macro call 1
    mov r9d, %1
    push %%back
    jmp r9
%%back:
%endmacro

%macro ret 0-1 0
    mov r9d, [rsp]
    lea esp, [rsp + 4 + %1]
    jmp r9
%endmacro

; The code is longer here, so a short jump may no longer reach.
%macro loop 1
    lea ecx, [rcx - 1]
    jrcxz %%done
    jmp %1
%%done:
%endmacro

%macro jecxz 1
    jrcxz %%zero
    jmp %%other
%%zero:
    jmp %1
%%other:
%endmacro
