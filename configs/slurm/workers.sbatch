#!/bin/bash
# sbatch configs/slurm/workers.sbatch DIR/worker.json
#
# Each worker takes its cores, its memory and its deadline from Slurm. Allow
# about 50 bytes for each edge of the graph, for every chain to run at once.
# A worker goes back into the queue when it is pre-empted or out of time, and
# ends when there is no work. Give it 5 minutes or more.
#
#SBATCH --job-name=switchyard-worker
#SBATCH --array=1-20
#SBATCH --cpus-per-task=16
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=USR1@120
set -u

access=${1:?give the path of worker.json}
idle=${SWITCHYARD_IDLE_TIMEOUT:-10m}
[[ ${SLURM_JOB_ID-} ]] || exec switchyard worker --access "$access" --idle-timeout "$idle"

# One task's SLURM_JOB_ID also names the whole array.
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
# A worker must notice that it is idle before its time is up, or it would come back for ever.
case $(squeue -h -j "$job" -o %l) in
  ?:?? | 1?:??) idle=${SWITCHYARD_IDLE_TIMEOUT:-1m} ;; # under 20 minutes
esac

requeue() {
  echo "$1: requeueing job $job" >&2
  scontrol requeue "$job" && exit 0
  echo "Slurm did not requeue job $job: submit it again to go on" >&2
  exit 75
}

coordinator_is_queued() {
  local states
  states=$(squeue -h -u "$UID" -n switchyard-coordinator -o '%T %r' | grep -v JobHeld)
  [[ $states =~ PENDING|CONFIGURING && $states != *RUNNING* ]]
}

trap '' TERM # outlive the worker's last checkpoint
# srun gives 1 for a task killed for memory, so an error gets the same few tries as a kill.
for _ in 1 2 3 4 5; do
  # The time limit's warning and a pre-emption's first SIGTERM go only to job steps.
  srun --nodes=1 --ntasks=1 --cpus-per-task="${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}" --export=ALL \
    switchyard worker --access "$access" --idle-timeout "$idle"
  code=$?
  case $(squeue -h -j "$job" -o '%T %r') in
    RUNNING*) ;;
    *TimeLimit) requeue "out of time" ;;
    *) exit "$code" ;; # cancelled, which a requeue would undo, or requeued by Slurm
  esac
  ((code == 143)) && requeue "told to stop"
  # The worker leaves by itself at most 2 minutes before the deadline, which Slurm gives from 23.02.
  ((code == 0 && ${SLURM_JOB_END_TIME:-0} > 0 && $(date +%s) >= SLURM_JOB_END_TIME - 120)) && requeue "out of time"
  if [[ $code == 0 || $code == 2 && ! -e $access ]] && coordinator_is_queued; then
    requeue "the coordinator is waiting in the queue"
  fi
  ((code == 0 || code == 2 || code == 130)) && break
done
exit "$code"
