# justid-mpi. Only these targets need Open MPI.

MPI_PACKAGES := libopenmpi-dev openmpi-bin

.PHONY: mpi test-mpi

mpi:
	@mk/setup $(BUILD_PACKAGES) $(MPI_PACKAGES)
	@$(BUILD) build/justid build/justid-mpi

test-mpi:
	@mk/setup $(MPI_PACKAGES) python3
	@$(BUILD) VARIANT=debug build/debug/justid build/debug/justid-mpi
	tests/mpi/run build/debug
