name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  jsr-edition:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - run: deno task test
      - run: deno publish --dry-run

  npm-edition:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: bash .ci/run

  node-24:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm run test:node

  # None of the next three holds up a release until it has been seen to pass.
  dnt:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: npm ci
      - run: deno task dnt
      - run: npm run test:package -- .dnt

  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: npm run test:windows

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: npm test
      - run: npm run test:stress
        if: ${{ !cancelled() }}
      - run: npm run test:node
        if: ${{ !cancelled() }}

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [jsr-edition, npm-edition, node-24]
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # Both registries accept the workflow's own identity, so there is no token to store.
      id-token: write
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - uses: actions/setup-node@v7
        with:
          # Its npm is 11.5.1 or later, which can publish with that identity.
          node-version: 24
          # What a cache restores could read the identity.
          package-manager-cache: false
      - name: The tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: deno publish
      # The first version is there already: it has to be published by hand.
      - name: Publish to npm, unless it has this version
        run: test -n "$(npm view "@keelson/kit@${GITHUB_REF_NAME#v}" version)" || npm publish
