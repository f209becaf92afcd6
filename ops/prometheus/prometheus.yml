global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: vaiven
    file_sd_configs:
      - files: [targets.yml]

    # Once any token exists: vaiven token create --name prometheus > token
    # authorization:
    #   credentials_file: token
