// Defines what cases.c only declares.

struct Hidden { int secrets[5]; };

__attribute__((export_name("reveal"))) int reveal(struct Hidden *hidden) { return hidden->secrets[0]; }
