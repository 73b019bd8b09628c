What is two plus three?: [5, five]
What is James Bond’s number?: 007
Is ice hot?: no
A café charges €1 and 50 cents. How much is that, in euros?: [1.50, "1,50"]
What is the capital of the USA?: ["Washington, D.C.", Washington]
