/* A configurator's loop: after each choice, print all that it settles. A fact after `-` takes that choice back.
 *
 *     cc configure.c $(pkg-config --cflags --libs justid) -o configure
 *     ./configure ../bicycle.idp 'Has(Motor)' 'ChosenFrame = Race' '-Has(Motor)'
 */
#include <justid.h>
#include <stdio.h>

static justid_status show_consequences(justid_session *session) {
    justid_model *consequences;
    const char *text;
    justid_status status = justid_propagate(session, &consequences);
    if (status == JUSTID_NO_MODEL) {
        puts("These choices do not go together.");
        return JUSTID_OK;
    }
    if (status == JUSTID_OK && (status = justid_model_text(consequences, &text)) == JUSTID_OK)
        fputs(text, stdout);
    justid_model_free(consequences);
    return status;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("usage: configure FILE [FACT | -FACT]...\n", stderr);
        return 2;
    }
    justid_base *base;
    justid_session *session = NULL;
    justid_status status = justid_new(&base);
    if (status == JUSTID_OK)
        status = justid_load_file(base, argv[1]);
    if (status == JUSTID_OK)
        status = justid_session_new(base, &session);
    for (int index = 2; index < argc && status == JUSTID_OK; index++) {
        const char *choice = argv[index];
        printf("> %s\n", choice);
        status = choice[0] == '-' ? justid_retract(session, choice + 1) : justid_assume(session, choice);
        if (status == JUSTID_OK)
            status = show_consequences(session);
    }
    if (status != JUSTID_OK)
        fprintf(stderr, "%s%s\n", justid_message(base), justid_status_text(status));
    justid_free(base);
    return status != JUSTID_OK;
}
