/* justid-mpi: rank 0 runs the command line, and the other ranks lend it their workers. */
#include "cli/run.h"
#include "core/heap.h"
#include "mpi/transport.h"

#include <mpi.h>
#include <signal.h>
#include <stdlib.h>

static void serve(const Cluster *cluster) {
    /* Rank 0 hears of an interrupt too, and stops the others once it has written its checkpoint. */
    signal(SIGINT, SIG_IGN);
    Limits limits = {0};
    Context context;
    if (!context_init(&context, &limits))
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    cluster_serve(cluster, &context);
    context_destroy(&context);
}

int main(int count, char **arguments) {
    int thread_support;
    heap_use_huge_pages();
    MPI_Init_thread(&count, &arguments, MPI_THREAD_FUNNELED, &thread_support);
    Transport transport;
    Cluster cluster = transport_open(&transport);
    int code = 0;
    if (cluster.rank) {
        serve(&cluster);
    } else {
        code = cli_run(count, arguments, cluster.size > 1 ? &cluster : NULL);
        cluster_dismiss(&cluster);
    }
    transport_close(&transport);
    MPI_Finalize();
    return code;
}
