# Deploys the weekly plan and the backfill to a Prefect work pool:
#
#   prefect work-pool create milkrun --type process
#   prefect deploy --all
#   prefect worker start --pool milkrun
#
# The schedule and its time zone come from milkrun.toml, so deploy again after changing them.
name: milkrun

build:
  - milkrun.deployments.read_project:
      id: settings
      project: data

pull:
  - prefect.deployments.steps.set_working_directory:
      directory: "{{ settings.folder }}"

deployments:
  - name: weekly
    description: Plans next week's deliveries.
    entrypoint: milkrun.deployments:plan
    parameters:
      project: .
      week: next
    schedules:
      - cron: "{{ settings.schedule }}"
        timezone: "{{ settings.timezone }}"
    work_pool:
      name: milkrun

  - name: history
    description: Plans every week that is new or has changed.
    entrypoint: milkrun.deployments:backfill
    parameters:
      project: .
    work_pool:
      name: milkrun
