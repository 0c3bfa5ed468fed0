site_name: spacy-jma
site_description: A Japanese morphological analyzer for spaCy
use_directory_urls: false  # so that the built site also opens from a folder

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer]

plugins:
  - search:
      lang: [en, ja]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - index.md
      - platforms.md
      - glossary.md
  - Guides:
      - guides/teach-words.md
      - guides/furigana.md
      - guides/count-words.md
      - guides/search.md
      - guides/train-ner.md
      - guides/large-corpus.md
      - guides/migrating.md
  - Features:
      - spacy.md
      - python.md
      - command-line.md
      - tables.md
      - mecab.md
      - fast-mode.md
      - lemmas-and-readings.md
      - pos-codes.md
      - spelling.md
      - units.md
      - katakana.md
      - text-processing.md
      - user-words.md
      - dictionaries.md
      - web.md
      - corpora.md
      - corpus-formats.md
      - case-frames.md
      - alignment.md
      - ijma.md
  - Reference:
      - reference/settings.md
      - reference/python.md
      - reference/commands.md
  - Background:
      - how-it-works.md
      - accuracy.md
      - supplement.md
      - speed.md
  - Contributing:
      - development.md
      - profiles.md
      - formats.md
      - data.md
      - rebuilding.md
