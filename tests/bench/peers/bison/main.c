/* Parses the file named by its argument from memory, and prints the result and the nanoseconds. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "parser.h"

struct yy_buffer_state *yy_scan_buffer(char *, size_t);

long result;

void yyerror(const char *message) {
    fprintf(stderr, "%s\n", message);
}

static long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * 1000000000L + time.tv_nsec;
}

int main(int count, char **arguments) {
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END)) return 2;
    size_t length = ftell(file);
    rewind(file);
    /* Flex wants two NULs at the end. */
    char *text = calloc(length + 2, 1);
    if (!text || fread(text, 1, length, file) != length) return 2;

    long start = now();
    yy_scan_buffer(text, length + 2);
    if (yyparse()) return 1;
    printf("%ld %ld\n", result, now() - start);
    return 0;
}
