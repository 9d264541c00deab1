/* Inside script/: asking an inference under the current options. */
#ifndef SCRIPT_QUESTION_H
#define SCRIPT_QUESTION_H

#include "inference/models.h"
#include "script/object.h"

typedef struct Question {
    Problem problem;
    const Vocabulary *vocabulary; /* of the answers, which leaves out what the stable semantics adds */
} Question;

/* `output` may be NULL. */
Question question_new(Call *call, Pool *pool, const Theory *theory, const Structure *structure,
                      const Vocabulary *output);

/* From a theory and a structure at indexes 1 and 2, and an optional vocabulary at `output`, unless that is 0. */
Question question_arguments(Call *call, int output);

/* Runs `body` under mxtimeout and mxmemoryout; false if they stopped it. */
bool ask(Call *call, void (*body)(void *), void *data);

/* Frees the pool of the inference, and shows its figures if the verbosity asks for them. */
void finish_question(Call *call, const Question *question, Pool *pool);

void push_answer(Call *call, const Question *question, const Structure *structure); /* nil for NULL */

/* Pushes a list of at most `most` models, 0 for all. `convert`, if given, is applied to each. False if it was cut
 * short. */
typedef const Structure *Converter(Pool *pool, const Structure *model, const void *data);
bool push_models(Call *call, const Question *question, double most, Converter *convert, const void *data);

/* Unknown if it was cut short. */
Truth find_verdict(Call *call, const Question *question);

/* Over any structure of its vocabulary. Unknown, with a warning, if that is not found out. */
Truth has_any_model(Call *call, const Theory *theory);

#endif
