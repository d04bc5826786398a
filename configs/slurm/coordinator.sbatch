#!/bin/bash
# sbatch configs/slurm/coordinator.sbatch DIR
#
# DIR holds the store and the access files, and must outlive the job. Use a
# partition that is not pre-empted, if you have one. If the job is moved or
# submitted again, it goes on from the store, and workers that can read
# DIR/worker.json follow it to its new host.
#
#SBATCH --job-name=switchyard-coordinator
#SBATCH --dependency=singleton
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=7-00:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# exec lets Slurm's signals reach Switchyard, and not just this shell.
exec switchyard serve --dir "${1:?give the folder for the store}" --listen "${SWITCHYARD_LISTEN:-:0}"
