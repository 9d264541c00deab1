#include "inference/count/search.h"

size_t challenge_frames(CountSearch *search) {
    search->next_challenge = UINT64_MAX;
    return 0;
}

void dismiss_challenger(CountFrame *frame) {
    frame->challenger = NULL;
}
