"""From failure times to a verdict: does it wear out?"""
