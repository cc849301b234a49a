"""What training takes from UniDic: a teacher for the tokenizer, and a dictionary."""
