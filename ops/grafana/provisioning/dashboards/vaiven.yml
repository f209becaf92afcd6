apiVersion: 1
providers:
  - name: Vaiven
    folder: Vaiven
    type: file
    options:
      path: $VAIVEN_DASHBOARDS
