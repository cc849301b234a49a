title: spacy-procflow
description: Train, measure and package the pipelines.

vars:
  seed: 0
  # A folder with train.conllu and dev.conllu. In a clone of UD's own, the prefix is ja_gsd-ud-.
  treebank: assets/ud-japanese-gsd
  treebank_prefix: ""
  # For `adapt`: the answers, and the corpus and config that they add to.
  answers: answers
  corpus: corpus/ja_recipes/train
  dev: corpus/ja_recipes/heldout
  config: configs/ja_procflow.cfg
  # For `en-recipes` and `wet-lab`: a folder with the folders train and dev, in any corpus format.
  folder: assets/corpus

directories: [training, packages]

assets:
  - dest: assets/ud-japanese-gsd/train.conllu
    url: https://raw.githubusercontent.com/UniversalDependencies/UD_Japanese-GSD/r2.9/ja_gsd-ud-train.conllu
    description: UD Japanese GSD, by its Universal Dependencies contributors (CC BY-SA 4.0)
  - dest: assets/ud-japanese-gsd/dev.conllu
    url: https://raw.githubusercontent.com/UniversalDependencies/UD_Japanese-GSD/r2.9/ja_gsd-ud-dev.conllu
    description: Its development split

workflows:
  adapt: [check-extras, gather, refit]
  adapt-quick: [check-extras, gather, refit-quick]
  syntax: [check-extras, convert-treebank, convert, fit-syntax, evaluate-syntax]
  train: [check-extras, convert, fit, evaluate]
  en-recipes: [check-extras, convert-folder, fit-en-recipes]
  wet-lab: [check-extras, convert-folder, fit-wet-lab]

commands:
  - name: install
    help: Build the ja_procflow package from the shipped pipeline, and install it
    script:
      - python -m spacy_procflow.project install spacy_procflow/data/ja_procflow packages

  - name: check-extras
    help: Stop at once unless the extra [train] is installed
    script:
      - python -m spacy_procflow.project check-extras

  - name: convert
    help: Check the corpus, and convert it for spaCy
    script:
      - python -m spacy_procflow check corpus/ja_recipes
      - python -m spacy_procflow convert corpus/ja_recipes/train training/train.spacy
      - python -m spacy_procflow convert corpus/ja_recipes/heldout training/heldout.spacy
    deps: [corpus/ja_recipes, spacy_procflow/formats]
    outputs: [training/train.spacy, training/heldout.spacy]

  # No outputs are named, so that it is never skipped: any change to the code may alter them.
  - name: fit
    help: Train the Japanese recipe pipeline into training/model-best
    script:
      - >-
        python -m spacy train configs/ja_procflow.cfg --output training
        --paths.train training/train.spacy --paths.dev training/heldout.spacy
        --system.seed ${vars.seed}
    deps: [configs/ja_procflow.cfg, corpus/words, training/train.spacy, training/heldout.spacy]

  - name: evaluate
    help: Score training/model-best on the held-out recipes
    script:
      - >-
        python -m spacy_procflow evaluate corpus/ja_recipes/heldout
        --model training/model-best --output training/metrics.json
    deps: [training/model-best, corpus/ja_recipes/heldout]
    outputs: [training/metrics.json]

  - name: convert-treebank
    help: Convert UD Japanese GSD to our words. Run `spacy project assets`, or give --vars.treebank
    script:
      - >-
        python -m spacy_procflow convert "${vars.treebank}/${vars.treebank_prefix}train.conllu"
        training/treebank/gsd.spacy
      - >-
        python -m spacy_procflow convert "${vars.treebank}/${vars.treebank_prefix}dev.conllu"
        training/gsd-dev.spacy

  - name: fit-syntax
    help: Train the pipeline with word dependencies into training/syntax/model-best
    script:
      - >-
        python -m spacy train configs/ja_syntax.cfg --output training/syntax
        --paths.train training/train.spacy --paths.dev training/heldout.spacy
        --paths.treebank training/treebank --system.seed ${vars.seed}
    deps: [configs/ja_syntax.cfg, training/treebank, training/train.spacy, training/heldout.spacy]

  - name: evaluate-syntax
    help: Score training/syntax/model-best on the treebank's development split, with its words
    script:
      - >-
        python -m spacy benchmark accuracy training/syntax/model-best training/gsd-dev.spacy
        --gold-preproc --output training/syntax/metrics.json
    deps: [training/syntax/model-best, training/gsd-dev.spacy]
    outputs: [training/syntax/metrics.json]

  - name: gather
    help: Put the answers to `procflow suggest` beside the corpus
    script:
      - python -m spacy_procflow answers "${vars.answers}" training/adapted/train/answers.spacy
      - python -m spacy_procflow convert "${vars.corpus}" training/adapted/train/corpus.spacy
      - python -m spacy_procflow convert "${vars.dev}" training/adapted/dev.spacy

  - name: refit
    help: Train on the corpus and the answers, into training/adapted/model-best
    script:
      - >-
        python -m spacy train "${vars.config}" --output training/adapted
        --paths.train training/adapted/train --paths.dev training/adapted/dev.spacy
        --system.seed ${vars.seed}

  - name: refit-quick
    help: The same with linear models only, which is far quicker and less accurate
    script:
      - >-
        python -m spacy train "${vars.config}" --output training/adapted
        --paths.train training/adapted/train --paths.dev training/adapted/dev.spacy
        --system.seed ${vars.seed} --components.procflow_concepts.networks 0
        --components.procflow_parser.networks 0 --components.procflow_parser.predicted_share 0

  - name: convert-folder
    help: Convert the corpus that --vars.folder names
    script:
      - python -m spacy_procflow convert "${vars.folder}/train" training/folder-train.spacy
      - python -m spacy_procflow convert "${vars.folder}/dev" training/folder-dev.spacy

  - name: fit-en-recipes
    help: Train, score and package an English pipeline for recipes
    script:
      - >-
        python -m spacy train configs/en_procflow.cfg --output training/en_recipes
        --paths.train training/folder-train.spacy --paths.dev training/folder-dev.spacy
        --system.seed ${vars.seed}
      - >-
        python -m spacy_procflow evaluate training/folder-dev.spacy
        --model training/en_recipes/model-best --output training/en_recipes/metrics.json
      - python -m spacy_procflow.project build training/en_recipes/model-best packages --name procflow_recipes
    deps: [configs/en_procflow.cfg, training/folder-train.spacy, training/folder-dev.spacy]

  - name: fit-wet-lab
    help: Train, score and package an English pipeline for lab protocols
    script:
      - >-
        python -m spacy train configs/en_procflow.cfg --output training/wet_lab
        --paths.train training/folder-train.spacy --paths.dev training/folder-dev.spacy
        --system.seed ${vars.seed}
        --components.procflow_concepts.networks 2 --components.procflow_concepts.epochs 10
        --components.procflow_parser.epochs 8 --components.procflow_parser.predicted_share 0
      - >-
        python -m spacy_procflow evaluate training/folder-dev.spacy
        --model training/wet_lab/model-best --output training/wet_lab/metrics.json
      - python -m spacy_procflow.project build training/wet_lab/model-best packages --name procflow_wet_lab
    deps: [configs/en_procflow.cfg, training/folder-train.spacy, training/folder-dev.spacy]

  - name: ship
    help: Make training/model-best the pipeline that this package carries
    script:
      - >-
        python -m spacy_procflow.project ship training/model-best spacy_procflow/data/ja_procflow
        --description "Flow graphs of Japanese recipes, trained on model-written, model-labelled text"
    deps: [training/model-best]
