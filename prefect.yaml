# Deploys windmark's three flows to the work pool "windmark"; see docs/reference/refresh.md.
# Set WINDMARK_WORKSPACE to the workspace's full path, then: prefect deploy --all
name: windmark
prefect-version: 3.9.8

# The worker has windmark installed, so there is no code to fetch.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: "{{ $WINDMARK_WORKSPACE }}"

definitions:
  pool: &pool
    name: windmark
    job_variables:
      env:
        WINDMARK_WORKSPACE: "{{ $WINDMARK_WORKSPACE }}"
        DO_NOT_TRACK: "1"

deployments:
  - name: daily
    entrypoint: flows.refresh.refresh
    work_pool: *pool
    schedules:
      - cron: "0 12 * * *"
        timezone: Europe/Amsterdam

  - name: sites
    entrypoint: flows.site_report.site_report
    work_pool: *pool
    parameters:
      paths: [sites]

  - name: map
    entrypoint: flows.calibrate_map.calibrate_map
    work_pool: *pool
