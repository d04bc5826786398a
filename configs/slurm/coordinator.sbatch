#!/bin/bash
# sbatch configs/slurm/coordinator.sbatch DIR
#
# DIR holds the store and the access files, and must outlive the job. Use a
# partition that is not pre-empted, if you have one. The job goes back into the
# queue when it is pre-empted, or out of time with work left. It then goes on
# from the store, and workers that can read DIR/worker.json follow it to its
# new host. workers.sbatch looks for it by its name.
#
#SBATCH --job-name=switchyard-coordinator
#SBATCH --dependency=singleton
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=7-00:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=USR1@120
set -u

dir=${1:?give the folder for the store}
serve=(switchyard serve --dir "$dir" --listen "${SWITCHYARD_LISTEN:-:0}")
[[ ${SLURM_JOB_ID-} ]] || exec "${serve[@]}"

# One task's SLURM_JOB_ID also names a whole array.
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}

trap '' TERM # outlive the coordinator's last commit
# The time limit's warning and a pre-emption's first SIGTERM go only to job steps.
srun --nodes=1 --ntasks=1 --cpus-per-task="${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}" --export=ALL "${serve[@]}"
code=$?

exit_unless_interrupted() {
  case $code/$(squeue -h -j "$job" -o '%T %r') in
    143/RUNNING* | *TimeLimit) ;;
    *) exit "$code" ;; # failed, cancelled, which a requeue would undo, or requeued by Slurm
  esac
}

exit_unless_interrupted
# A store that cannot be read in time counts as having work left.
if [[ $(squeue -h -j "$job" -O PreemptTime) == N/A* ]] &&
  list=$(timeout -s KILL 15 switchyard jobs --dir "$dir" --json) && ! grep -q '"state": *"running"' <<<"$list"; then
  echo "no job is unfinished, so the coordinator ends: export --dir reads its results" >&2
  exit 0
fi
exit_unless_interrupted # it may have been cancelled meanwhile
echo "told to stop: requeueing job $job" >&2
scontrol requeue "$job" && exit 0
echo "Slurm did not requeue job $job: submit it again to go on" >&2
exit 75
