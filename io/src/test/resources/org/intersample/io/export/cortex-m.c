/* Starts a bare Cortex-M under QEMU, runs main, and hands its verdict to the host by semihosting. */
#include <stdint.h>

extern char stack_top[];
int main(void);

static void leave(uint32_t passed)
{
    register uint32_t call __asm__("r0") = 0x18; /* SYS_EXIT */
    register uint32_t reason __asm__("r1") = passed ? 0x20026 : 0x20023; /* application exit, or run-time error */
    __asm__ volatile("bkpt 0xab" : : "r"(call), "r"(reason));
}

static void fault(void)
{
    leave(0);
}

/* QEMU clears the memory, and the programs have no initialized variables. */
void reset(void)
{
#ifdef __ARM_FP
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* enables the floating-point unit */
    __asm__ volatile("dsb\n isb");
#endif
    leave(main() == 0);
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
