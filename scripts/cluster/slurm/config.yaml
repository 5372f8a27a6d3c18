# The profile for Snakemake 7. Later versions read config.v8+.yaml, which must say the same.
# Choose a partition and an account with SBATCH_PARTITION and SBATCH_ACCOUNT.
cluster: >-
  mkdir -p logs &&
  sbatch --parsable --job-name=exsa-{rule} --output=logs/slurm-%j.log
  --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
# The controller forgets a job minutes after its end, and not every cluster keeps accounts. A job
# counts as lost only if the controller is there to say so. At a site with several clusters, a job
# is named ID;CLUSTER.
cluster-status: |-
  status() {
    id=${1%%;*} cluster=
    [ "$id" = "$1" ] || cluster=--clusters=${1#*;}
    state=$(squeue $cluster --noheader --states=all --format=%T --jobs="$id" 2>/dev/null | sed /^CLUSTER:/d)
    [ "$state" ] || state=$(sacct $cluster -nXP --format=State --jobs="$id" 2>/dev/null)
    case $state in
      COMPLETED) echo success ;;
      *FAIL* | CANCELLED* | DEADLINE | OUT_OF_MEMORY | PREEMPTED | TIMEOUT) echo failed ;;
      '') scontrol $cluster ping >/dev/null 2>&1 && echo failed || echo running ;;
      *) echo running ;;
    esac
  }
  status
cluster-cancel: cancel-jobs
# Snakemake 9.16.3 to 9.19 take a bare number for seconds, and Snakemake 7 needs the quotes.
default-resources:
  - runtime='4h'
jobs: 100
max-status-checks-per-second: 1
latency-wait: 60
# A job that is killed, or that runs out of time, goes on from its last checkpoint.
retries: 3
rerun-incomplete: true
